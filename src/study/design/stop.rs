//! A vehicle: the best stop that it can make, and what one stop asks of each axle.

use super::{Entry, Working};
use crate::material::j866_letter;
use crate::scenario::{DesignStop, DesignVehicle, Given, Problem};
use crate::units::Dimension::*;
use crate::vehicle::{Actuation, Vehicle};

/// The most that a lining's `friction` may be.
const MOST_FRICTION: f64 = 2.0;

impl Working {
    pub(super) fn motion(&mut self, stop: &DesignStop, deceleration: Option<f64>) {
        let time = stop.speed.zip(deceleration).map(|(speed, deceleration)| speed / deceleration);
        let distance = stop.speed.zip(time).map(|(speed, time)| speed * time / 2.0);
        let source = if stop.deceleration.is_some() { "given, or v²/(2 s)" } else { "the greatest, from above" };
        self.section(None, "Stop at a steady deceleration");
        self.put("speed_m_s", "Speed v", "", stop.speed, Speed);
        self.put("deceleration_m_s2", "Deceleration a", source, deceleration, Acceleration);
        self.put("braking_time_s", "Braking time t", "v/a", time, Time);
        self.put("braking_distance_m", "Braking distance s", "v²/(2 a)", distance, Distance);
        let whole = stop.speed.zip(distance).map(|(speed, distance)| distance + speed * stop.reaction_time);
        self.put("stopping_distance_m", "Stopping distance", "s + v × reaction time", whole, Distance);
    }

    pub(super) fn vehicle(&mut self, problem: &Problem, stop: &DesignStop, design: &DesignVehicle) {
        let vehicle = &design.vehicle;
        // A self-locking brake takes no definite part of the braking.
        let locks =
            design.axles.iter().flat_map(|axle| axle.brake).any(|brake| brake.mechanism.locks_at(brake.friction));
        let best = if locks { None } else { self.best_stop(stop, design) };
        let deceleration = stop.deceleration.or(best);
        self.motion(stop, deceleration);
        let force = deceleration.map(|deceleration| vehicle.force_for(stop.grade, deceleration));
        let moving = stop.speed.zip(deceleration);
        let energy = moving.map(|(speed, deceleration)| vehicle.stop_energy(stop.grade, speed, deceleration));
        let power = energy.zip(moving).map(|(energy, (speed, deceleration))| energy * deceleration / speed);
        self.put("braking_force_n", "Braking force B", "(m + I/R²) a − rolling − grade", force, Force);
        let trailer = deceleration.and_then(|deceleration| vehicle.trailer_for(stop.grade, deceleration));
        let (own_axles, towed) = (vehicle.own_axles(), trailer.map_or(0.0, |[force, _]| force));
        if let Some([force, push]) = trailer {
            self.put("drawbar_force_n", "Push on the drawbar D", "its own m a − rolling − grade − B_t", push, Force);
            self.put("trailer_force_n", "Trailer's part B_t", "gain × (D − threshold), within its grip", force, Force);
        }
        let own = force.map(|force| force - towed);
        let shared = own.filter(|own| own + towed > 0.0 && !locks && !vehicle.axles.is_empty());
        let effort = shared.map(|force| vehicle.cold_effort(force));
        let pedal = effort.and_then(|effort| vehicle.actuation.pedal_force(effort));
        self.put("pedal_force_n", "Pedal or lever force", "", pedal, Force);
        let pressure = effort.and_then(|effort| vehicle.actuation.line_pressure(effort));
        self.put("line_pressure_pa", "Line pressure", "ahead of any valve", pressure, Pressure);
        let transfer =
            vehicle.axle_load(stop.grade, 0, 0.0).zip(own.and_then(|force| vehicle.axle_load(stop.grade, 0, force)));
        self.put(
            "load_transfer_n",
            "Load transfer",
            "B × cg_height/wheelbase",
            transfer.map(|(rest, now)| now - rest),
            Force,
        );
        self.put("energy_j", "Energy into the brakes E", "B s − the work of drag", energy, Energy);
        self.put("mean_power_w", "Mean power", "E/t", power, Power);
        if let Some(asked) = stop.deceleration.filter(|asked| best.is_some_and(|best| *asked > best * (1.0 + 1e-9))) {
            let asked = self.units.show(asked, Acceleration, 4);
            self.warnings.push(format!(
                "A stop at {asked} is past the greatest deceleration, so it cannot be made as worked here."
            ));
        }

        let parts = shared.map(|force| vehicle.split(force));
        for (index, (axle, details)) in vehicle.axles.iter().zip(&design.axles).enumerate() {
            let part = parts
                .as_ref()
                .map(|parts| if index < own_axles { parts[index] } else { towed / (parts.len() - own_axles) as f64 });
            let share = part.zip(force).map(|(part, force)| part / force);
            let load = own.and_then(|force| vehicle.axle_load(stop.grade, index, force));
            let torque = part.zip(design.wheel_radius).map(|(part, radius)| part * radius / axle.brakes);
            let heat = energy.zip(share).map(|(energy, share)| energy * share / axle.brakes);
            self.section(Some(&details.name), "Axle in this stop");
            self.put("static_load_n", "Load at rest", "", vehicle.axle_load(stop.grade, index, 0.0), Force);
            self.put("dynamic_load_n", "Load while braking", "with the load transfer", load, Force);
            if vehicle.actuation.is_split() && index < own_axles {
                let pedal = effort.and_then(|effort| vehicle.actuation.pedal_force_on(Some(index), effort));
                self.put("pedal_force_n", "Force on its pedal or lever", "", pedal, Force);
                let pressure = effort.and_then(|effort| vehicle.actuation.line_pressure_on(Some(index), effort));
                self.put("line_pressure_pa", "Its line pressure", "ahead of any valve", pressure, Pressure);
            }
            self.put("share", "Share of the braking", "", share, Ratio);
            self.put("braking_force_n", "Braking force", "share × B", part, Force);
            self.put(
                "adhesion_used",
                "Adhesion used",
                "braking force/load",
                part.zip(load).map(|(part, load)| part / load),
                Ratio,
            );
            self.put("wheel_torque_nm", "Torque needed, each brake", "braking force × R/brakes", torque, Torque);
            self.put("energy_j", "Energy, each brake", "share × E/brakes", heat, Energy);
            let rise = heat.zip(details.heat_capacity).map(|(heat, capacity)| heat / capacity);
            self.put(
                "temperature_rise_k",
                "Rotor's mean temperature rise",
                "energy/(mass × specific heat)",
                rise,
                TemperatureRise,
            );
            if let Some(brake) = details.brake {
                let given = problem.given.or(torque.map(|torque| Given::Stop { torque }));
                self.brake(Some(&details.name), brake, given, problem.shaft_speed);
            }
            if vehicle.actuation != Actuation::Shares && index < own_axles {
                self.section(Some(&details.name), "Lining that reaches the adhesion limit at the greatest effort");
                self.lining_choice(vehicle, stop.grade, index, locks);
            }
        }
    }

    /// Returns the greatest deceleration, if the vehicle can stop.
    fn best_stop(&mut self, stop: &DesignStop, design: &DesignVehicle) -> Option<f64> {
        let vehicle = &design.vehicle;
        let (road, lock) = (vehicle.road(stop.grade), vehicle.first_lock(stop.grade, 0.0));
        let (efficiency, source) = match (stop.efficiency, lock) {
            (Some(efficiency), _) => (efficiency, "given"),
            (None, Some((_, force))) => (force / road.grip, "part of the adhesion used at the first lock"),
            (None, None) => (1.0, "assumed, without the axles' loads"),
        };
        let most = vehicle.actuation.max_effort();
        let by_effort = (most.is_finite() && !vehicle.axles.is_empty()).then(|| vehicle.cold_force(most));
        let force_at = |speed: f64| {
            let by_tyres = match stop.efficiency {
                None if speed > 0.0 && vehicle.aero_grip > 0.0 => vehicle.first_lock(stop.grade, speed),
                _ => None,
            };
            let by_tyres = by_tyres.map_or(efficiency * vehicle.grip(stop.grade, speed), |(_, force)| force);
            by_effort.unwrap_or(f64::INFINITY).min(by_tyres)
        };
        let deceleration_at = |speed: f64| vehicle.deceleration_under(stop.grade, speed, force_at(speed));
        let deceleration = Some(deceleration_at(0.0)).filter(|deceleration| *deceleration > 0.0);
        let shortest = stop.speed.and_then(|speed| {
            Some(
                vehicle.braking_distance(stop.grade, speed, force_at)?
                    + speed * (stop.reaction_time + vehicle.response_time),
            )
        });
        self.section(None, "Best stop with no wheel locked");
        self.put("adhesion", "Adhesion", "environment.adhesion", vehicle.adhesion, Ratio);
        let first = lock.map(|(index, _)| design.axles[index].name.to_string());
        self.line("first_to_lock", "First axle to lock", "", Entry::Text(first));
        self.put("braking_efficiency", "Braking efficiency η", source, efficiency, Ratio);
        self.put(
            "tyre_limit_n",
            "Force that the tyres allow",
            "η × adhesion × m g cos θ",
            efficiency * road.grip,
            Force,
        );
        self.put("effort_limit_n", "Force that the brakes can give", "at the greatest effort", by_effort, Force);
        self.put(
            "greatest_deceleration_m_s2",
            "Greatest deceleration",
            "the lesser force, with rolling and grade",
            deceleration,
            Acceleration,
        );
        if let Some(speed) = stop.speed.filter(|_| vehicle.aero_grip > 0.0) {
            let downforce = vehicle.aero_grip / vehicle.adhesion * speed * speed;
            self.put("downforce_n", "Downforce at the start", "½ρ v² × downforce_area", downforce, Force);
            let (label, source) = ("Greatest deceleration at the start", "with downforce and drag");
            self.put("initial_deceleration_m_s2", label, source, deceleration_at(speed), Acceleration);
            let first = vehicle.first_lock(stop.grade, speed).map(|(index, _)| design.axles[index].name.to_string());
            self.line("initial_first_to_lock", "First axle to lock at the start", "", Entry::Text(first));
        }
        self.put("shortest_stop_m", "Shortest stop", "with drag, reaction and response times", shortest, Distance);
        if deceleration.is_none() {
            self.warnings.push("The vehicle cannot stop: the grade outweighs the braking force.".into());
        }
        deceleration
    }

    fn lining_choice(&mut self, vehicle: &Vehicle, grade: f64, index: usize, locks: bool) {
        let (axle, grip) = (&vehicle.axles[index], vehicle.road(grade).grip);
        let (force, source) = match vehicle.axle_load(grade, index, grip) {
            Some(load) => (load * vehicle.adhesion, "adhesion × load at the limit × R/brakes"),
            None if locks => return,
            None => (vehicle.split(grip)[index], "adhesion × m g × share × R/brakes"),
        };
        let torque = force * vehicle.wheel_radius / axle.brakes;
        let applied = axle.linkage.ratio * axle.linkage.effective(vehicle.actuation.max_effort_on(Some(index)));
        let factor = torque / (applied * axle.mechanism.radius());
        let friction = (factor > 0.0).then(|| axle.mechanism.friction_for(factor, MOST_FRICTION)).flatten();
        self.put("limit_torque_nm", "Torque, each brake", source, torque, Torque);
        self.put("greatest_force_n", "Actuating force", "after any valve and push-out", applied, Force);
        self.put("needed_brake_factor", "Brake factor needed", "T/(F r)", factor, Ratio);
        self.put("needed_friction", "Friction needed", "the μ that gives it", friction, Ratio);
        let letter = friction.map(|friction| j866_letter(friction).to_string());
        self.line("needed_j866_letter", "SAE J866 letter", "", Entry::Text(letter));
        if factor > 0.0 && friction.is_none() {
            let name = self.sections.last().and_then(|section| section.axle.clone()).unwrap_or_default();
            self.warnings
                .push(format!("No lining brings the {name} axle to the adhesion limit at the greatest effort."));
        }
    }
}

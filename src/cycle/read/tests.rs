use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::cycle::{Route, Trace};

/// `keys` is like `"speed_unit=mph time_column=2"`.
fn course(bytes: impl AsRef<[u8]>, keys: &str) -> Result<Course, InputError> {
    let key = |name: &str| keys.split(' ').find_map(|pair| pair.strip_prefix(name)).map(str::to_owned);
    let options = ReadOptions {
        speed_column: key("speed_column="),
        speed_unit: key("speed_unit="),
        time_column: key("time_column="),
        time_unit: key("time_unit="),
        grade_column: key("grade_column="),
        grade_unit: key("grade_unit="),
        ..ReadOptions::default()
    };
    Ok(reading_of("t.csv", bytes.as_ref().to_vec(), &options, &BrakingColumns::default())?.recording.course)
}

fn read(text: &str, keys: &str) -> Result<Trace, InputError> {
    match course(text, keys)? {
        Course::Trace(trace) => Ok((*trace).clone()),
        Course::Route(_) => panic!("{text} is a route"),
    }
}

/// Every trace here is 0, 2.5 and 5 m/s (0, 9 and 18 km/h), a second apart.
fn assert_ramp(text: &str, keys: &str) -> Trace {
    let trace = read(text, keys).unwrap_or_else(|error| panic!("{text}\n{error}"));
    assert_eq!(trace.samples.len(), 3, "{text}");
    for (sample, time) in trace.samples.iter().zip([0.0, 1.0, 2.0]) {
        assert!((sample.time - time).abs() < 1e-5 && (sample.speed - 2.5 * time).abs() < 1e-3, "{text}\n{sample:?}");
    }
    trace
}

const LAYOUTS: &[&str] = &[
    "Zeit [s];Geschwindigkeit [m/s];\r\n0,0;0,0;\r\n1,0;2,5;\r\n2,0;5,0;\r\n",
    "RAMP.TXT\tA ramp\n\"Run Time, secs Goal Speed, kph\"\t\n0\t0\n1\t9\n2\t18",
    "\u{feff}\"Run Time, secs\",\"Goal Speed, kph\"\n0,0\n1,9\n2,18\n",
    "Speed trace, town\n2024-01-05\nLaps,3\n\nspeed,,time\nkm/h,,s\ngps,,\n0,,7\n\n9,,8\n18,,9\n",
    "A ramp\n  Run time (s)   Speed (m/s)\n  ------   -----\n  0,0   0,0\n  1,0   2,5\n  2,0   5,0\n",
    "# made by hand\n# time_s speed_mps\n0 0\n1 2.5\n# half way\n2 5e0\n",
    "| t [s] | v [km/h] |\n|---|---|\n| 0 | 0 |\n| 1 | 9 |\n| 2 | 18 |\n",
    "time_s,speed_kmh,note\n0,0\n1,9,\"a, b\"\ntime_s,speed_kmh,note\n2,18,c\nTotal,27\n",
    "time_s,speed_kmh,engine speed (rpm),T (°C)\n0,0,800,20\n1,9,900,20\n2,18,950,20\n3,,800,20\n4,NA,800,20\n",
    "time_s,speed_kmh,speed_mps\n0,0,0\n1,8,2.22\n1,10,2.78\n2,18,5\n",
    "time_s,gps_time_ms,speed_kph,accel_kph_per_s\n0,0,0,9\n1,1000,9,9\n2,2000,18,9\n",
    "time s speed km/h\n0 0\n1 9\n2 18\n",
    "speed_kmh time_s   lap\n0 100   1\n9 101   1\n18 102   1\n",
    "time,speed\n0 s,0 km/h\n1 s,9 km/h\n2 s,18 km/h\n",
    "Date,Time,Speed (km/h)\n28/02/2024,23:59:59,0\n29/02/2024,00:00:00,9\n29/02/2024,00:00:01,18\n",
    "utc,id,WhlSpd_FL (kph),WhlSpd_FR (kph)\n235959.0,a,0,0\n000000.0,a,9,8\n000001.0,a,17,18\n",
    "time;kph\n20200229235959;0\n20200301000000;9\n20200301000001;18\n",
    "time;kph\n20200303T130508Z;0\n2020年3月3日 13時05分09秒;9\nTue Mar 03 14:05:10 GMT+01:00 2020;18\n",
    "time_s,speed_kmh\n0,-0.2\n1,9\n2,18\n",
    "<t>,<v>,<grad>\n0,0,0\n1,9,0\n2,18,0\n",
    "distance (m),speed (km/h)\n0,0\n1.25,9\n5,18\n",
    "start speed (km/h),end speed (km/h),duration (s)\n0,9,1\n9,18,1\n",
    "\"SECONDS\";\"PID\";\"VALUE\";\"UNITS\";\n\"7.5\";\"Vehicle speed\";\"0\";\"km/h\";\n\"7.6\";\"Engine RPM\";\"800\";\"rpm\";\n\
     \"8.5\";\"Vehicle speed\";\"9\";\"km/h\";\n\"8.7\";\"Speed (GPS)\";\"7\";\"km/h\";\n\"9.5\";\"Vehicle speed\";\"18\";\"km/h\";\n",
    "GPS Time, Device Time, Longitude,GPS Speed (Meters/second), Altitude,Engine RPM(rpm)\n\
     Sat Jan 05 14:34:31 MST 2013,05-Jan-2013 14:32:13.526,7.6,0,20,-\n\
     Sat Jan 05 14:34:32 MST 2013,05-Jan-2013 14:32:14.526,7.6,2.5,-,900\n\
     Sat Jan 05 14:34:33 MST 2013,05-Jan-2013 14:32:15.526,7.6,5,20,950\n",
    "\"Format\",\"MoTeC CSV File\",,,\"Workbook\",\"\"\n\"Log Date\",\"19/02/2014\",,,\"Origin Time\",\"0.000\",\"s\"\n\
     \"Log Time\",\"12:34:56\",,,\"Start Time\",\"0.000\",\"s\"\n\"Sample Rate\",\"1\",\"Hz\",,\"End Time\",\"2.000\",\"s\"\n\
     \"Duration\",\"2\",\"s\",,\"Start Distance\",\"0\",\"m\"\n\"Beacon Markers\",\"0.25\"\n\n\n\
     \"Time\",\"Distance\",\"Ground Speed\",\"Engine Speed\"\n\"s\",\"m\",\"km/h\",\"rpm\"\n\n\n\
     \"0.000\",\"0\",\"0\",\"900\"\n\"1.000\",\"1\",\"9\",\"900\"\n\"2.000\",\"5\",\"18\",\"900\"\n",
    "<gpx><trk><trkseg><trkpt lat='0' lon='0'><time>2024-01-01T23:59:59Z</time><speed>0</speed><ele>5</ele></trkpt>\n\
     <trkpt lat='0' lon='0.00001'><time>2024-01-02T00:00:00Z</time><speed>2.5</speed><ele>5</ele></trkpt>\n\
     <trkpt lat='0' lon='0.000045'><time>2024-01-02T00:00:01Z</time><speed>5</speed></trkpt></trkseg></trk></gpx>",
];

const OTHER_COURSES: &[&str] = &[
    "<s>,<v>,<grad>,<stop>\n0,0,1,2\n10,60,-2,0\n900,0,0,30\n1000,50,0,0\n",
    "distance_km,elevation_m\n0,900\n1,850\n1,850\n3,700\n",
    "time_s,kph,altitude (m)\n0,50,900\n10,50,890\n200,20,800\n",
    "<gpx><rte><rtept lat='1' lon='179.999'><ele>9</ele></rtept><rtept lat='1.001' lon='-179.999'/></rte></gpx>",
    "<gpx><trkpt lat='0' lon='0'><time>2024-01-01T10:00:00Z</time><ele>1</ele></trkpt>\
     <trkpt lat='0' lon='0.001'><time>2024-01-01T10:00:09Z</time><ele>2</ele></trkpt>\
     <trkpt lat='0' lon='0.001'><time>2024-01-01T11:00:00Z</time></trkpt></gpx>",
];

#[test]
fn any_layout_gives_the_same_trace() {
    for text in LAYOUTS {
        assert_ramp(text, "");
    }
}

#[test]
fn finds_names_and_units() {
    for header in [
        "TIME (S),SPEED (KM/H)",
        "cycSecs,cycKph",
        "time_seconds,speed_kilometers_per_hour",
        "time_s,speed_km_h",
        "timeSec,vehicleSpeedKmPerHour",
        "Temps en secondes,Vitesse en km/h",
        "Tiempo (seg),Velocidad (km/h)",
        "t/s,v/(km/h)",
        "Time/s,Speed/km/h",
        "s,km/h",
        "Time (s),Speed (GPS) [km h^-1]",
    ] {
        assert_eq!(assert_ramp(&format!("{header}\n0,0\n1,9\n2,18\n"), "").notes, [""; 0], "{header}");
    }
}

#[test]
fn reads_every_kind_of_time() {
    for (name, [a, b, c]) in [
        ("time (ms)", ["500", "1500", "2500"]),
        ("time (µs)", ["0", "1e6", "2e6"]),
        ("time (min)", ["0", "0.0166667", "0.0333333"]),
        ("timestamp", ["1700000000100", "1700000001100", "1700000002100"]),
        ("time", ["23:59:59", "0:00:00", "0:00:01"]),
        ("time", ["11:59:59 AM", "12:00:00 PM", "12:00:01 PM"]),
        ("time", ["59:58.5", "59:59.5", "00:00.5"]),
        ("time (mm:ss)", ["00:59", "01:00", "01:01"]),
        ("when", ["2023-12-31T23:59:59Z", "2024-01-01T01:00:00+01:00", "2024-01-01T00:00:01.000Z"]),
        ("date", ["01/02/2024 23:59:59", "02/02/2024", "02/02/2024 00:00:01"]),
        ("date", ["02/01/2024 23:59:59", "02/02/2024 00:00:00", "02/02/2024 00:00:01"]),
        ("time", ["31-Jan-2024 23:59:59", "01-Feb-2024 00:00:00", "01-Feb-2024 00:00:01"]),
        ("date", ["2024-02-02", "2024-02-02 00:00:01", "2024-02-02 00:00:02"]),
        ("time", ["0 days 23:59:59", "1 days 00:00:00", "1 days 00:00:01.000000"]),
        ("time", ["-1 days +23:59:59", "0 days 00:00:00", "0 days 00:00:01"]),
        ("time", ["23:59:59", "1 day, 0:00:00", "1 day, 0:00:01"]),
        ("time", ["23:59:59.5000000", "1.00:00:00.5000000", "1.00:00:01.5000000"]),
        ("time", ["PT59S", "PT1M", "P0DT0H1M1S"]),
        ("time", ["10:00:00:500", "10:00:01:500", "10:00:02:500"]),
        ("time", ["45000.5", "45000.50001157407", "45000.50002314815"]),
        ("time", ["Sun Mar 29 01:59:59 CET 2020", "Sun Mar 29 03:00:00 CEST 2020", "Sun Mar 29 03:00:01 CEST 2020"]),
        ("time", ["Sun Nov 01 01:59:59 EDT 2020", "Sun Nov 01 01:00:00 EST 2020", "Sun Nov 01 01:00:01 EST 2020"]),
        ("time", ["29.03.2020 01:59:58", "29.03.2020 01:59:59", "29.03.2020 03:00:00"]),
        ("time", ["25.10.2020 02:59:58", "25.10.2020 02:59:59", "25.10.2020 02:00:00"]),
        ("time", ["mar 31 déc. 2019 23:59:59", "mer 1 janv. 2020 00:00:00", "mer 1 janv. 2020 00:00:01"]),
    ] {
        let text = format!("{name};speed_kmh\n{a};0\n{b};9\n{c};18\n");
        assert_ramp(&text, "");
        assert_ramp(&format!("{name},speed_kmh\n\"{a}\",0\n\"{b}\",9\n\"{c}\",18\n"), "");
    }
}

#[test]
fn dates_in_any_language_are_the_same_instant() {
    for date in [
        "Tue Mar 03 14:05:09 GMT+01:00 2020",
        "Tue Mar  3 13:05:09 2020",
        "Tue, 03 Mar 2020 08:05:09 -0500",
        "Tue, 03 Mar 2020 13:05:09 GMT",
        "Tue Mar 03 2020 14:05:09 GMT+0100 (Central European Standard Time)",
        "2020-03-03T14:05:09+01:00[Europe/Paris]",
        "2020-03-03 14:05:09 +0100 CET",
        "2020-03-03T13:05:09.0000000Z",
        "Tuesday, March 3, 2020 1:05:09 PM",
        "March 3rd, 2020 at 1:05:09\u{202f}PM",
        "3/3/2020, 1:05:09 p. m.",
        "3/3/2020 2:05:09 PM +01:00",
        "03-Mar-2020 13:05:09.000",
        "03-mars-2020 13:05:09.000",
        "03/Mar/2020:14:05:09 +0100",
        "Dienstag, 3. März 2020 um 14:05:09 MEZ",
        "Di., 03.03.2020 13:05:09 Uhr",
        "mar. 3 mars 2020 à 13:05:09",
        "martes, 3 de marzo de 2020, 13:05:09",
        "martedì 3 marzo 2020 13:05:09",
        "di 3 mrt. 2020 13:05:09",
        "3 марта 2020 г., 13:05:09",
        "2020年3月3日 13:05:09",
        "2020年3月3日(火) 13時05分09秒",
        "2020/3/3 下午1:05:09",
        "2020. 3. 3. 오후 1:05:09",
        "3.3.2020 13.05.09",
        "20200303T130509Z",
        "2020:03:03 13:05:09",
        "13:05:09 03/03/2020",
    ] {
        assert_ramp(&format!("time;kph\n2020-03-03 13:05:08;0\n{date};9\n2020-03-03 13:05:10;18\n"), "");
    }
}

#[test]
fn notes_what_it_assumed() {
    for (text, keys, note) in [
        ("5,0\n6,9\n7,18\n", "speed_unit=km/h", "read as seconds"),
        ("time_s,speed_mph\n0,0\n1,9\n2,18\n", "speed_unit=km/h", "overrides"),
        ("time_s,mps,grade\n0,0,0.02\n1,2.5,0\n2,5,0\n", "", "fraction"),
        ("time_s,mps,altitude\n0,0,9\n1,2.5,8\n2,5,7\n", "", "level"),
        ("O,0\n5,0\n6,9\n7,18\n", "speed_unit=km/h", "line 1"),
        ("Time of day,kph\n50000,0\n50001,9\n50002,18\n", "", "read as seconds"),
        ("time_s,mps\n0,0\n1,2.5\n2,5\nMean,2.5\n", "", "line 5"),
        ("time_s;A;B\n0;1;0\n1;1;9\n2;1;18\n3;1;\n", "speed_column=b speed_unit=kph", "ends"),
    ] {
        let notes = assert_ramp(text, keys).notes;
        assert!(notes.iter().any(|text| text.contains(note)), "{notes:?}");
    }
}

#[test]
fn reads_grades() {
    for (name, cell, keys, grade) in [
        ("Steigung in %", "-6", "", -0.06),
        ("grade", "-6%", "", -0.06),
        ("road_grad_pct", "3", "", 0.03),
        ("Steigung in Grad", "45", "grade_unit=deg", 1.0),
        ("slope_deg", "30", "", 1.0 / 3f64.sqrt()),
        ("grade", "0.2", "grade_unit=fraction", 0.2),
        ("grade", "6", "grade_column=none", 0.0),
    ] {
        let trace = assert_ramp(&format!("time_s,mps,{name}\n0,0,{cell}\n1,2.5,\n2,5,{cell}\n"), keys);
        assert!(trace.samples.iter().all(|sample| (sample.grade - grade).abs() < 1e-12), "{name}");
    }
}

#[test]
fn errors_name_the_place_and_the_fix() {
    for (text, parts) in [
        ("time_s,speed\n0,0\n1,9\n", ["no unit", "speed_unit"]),
        ("Top speed;120 km/h\n0;0\n1;9\n", ["no unit", "speed_unit"]),
        ("0,0\n1,9\n", ["no unit", "speed_unit"]),
        ("time_s,speed (0.1 km/h)\n0,0\n1,9\n", ["no unit", "speed_unit"]),
        ("time,kph\n0,0\n100,1\n200,2\n", ["no unit", "time_unit"]),
        ("time,kph\n12:30,0\n12:31,1\n", ["line 2", "time_unit"]),
        ("time_s,kph,grade\n0,0,0.5\n1,9,2\n", ["no unit", "grade_unit"]),
        ("time_s,kph\n0,0\n2,9\n1,9\n", ["line 4", "backwards"]),
        ("time,kph\n10:00:05,0\n10:00:04,9\n", ["line 3", "backwards"]),
        ("time_s,kph\n0,0\n1,-9\n", ["line 3", "negative"]),
        ("time_s,mps\n0,0\n1,300\n", ["line 3", "speed_unit"]),
        ("time_s,kph\n0,0\n1,fast\n2,9\n", ["line 3", "fast"]),
        ("time_s,kph\nzero,0\n1,5\n2,9\n", ["line 2", "zero"]),
        ("time_s,kph\n0,0\n#REF!,5\n2,9\n", ["line 3", "#REF!"]),
        ("time_s,kph\n0,0\n,5\n2,9\n", ["line 3", "no time"]),
        ("time_s,kph\n0,90\n0,0\n2,0\n", ["line 3", "repeated"]),
        ("time_s,kph\n0,0\n1,5\ntime_s,mph\n2,9\n", ["line 4", "not a number"]),
        ("time_s,speed_kph,speed_kph\n0,0,0\n1,9,5\n", ["line 3", "speed_column"]),
        ("s,v\n0,0\n1,9\n", ["time", "time_column"]),
        ("", ["t.csv", "no rows"]),
    ] {
        let error = read(text, "").expect_err(text).to_string();
        assert!(parts.iter().all(|part| error.contains(part)), "{text}\n{error}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 8000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn mangled_files_give_a_sound_trace_or_an_error(
        text in prop::sample::select([LAYOUTS, OTHER_COURSES].concat()),
        keys in prop::sample::select(&["", "speed_unit=mph", "speed_column=2 time_unit=h", "grade_column=3"][..]),
        edits in prop::collection::vec(
            (any::<prop::sample::Index>(), 0..6usize, "[-0-9,;.:/\"#e\n\t (é−°]{0,4}|1e308|\\PC"), 1..6),
    ) {
        let mut bytes = text.as_bytes().to_vec();
        for (at, cut, insert) in edits {
            let at = at.index(bytes.len() + 1);
            bytes.splice(at..(at + cut).min(bytes.len()), insert.bytes());
        }
        let course = course(bytes, keys);
        if let Ok(Course::Route(Route { points, .. })) = &course {
            prop_assert!(points.len() >= 2 && points[0].distance == 0.0);
            prop_assert!(points.windows(2).all(|pair| pair[0].distance < pair[1].distance));
            prop_assert!(points.iter().all(|p| (p.grade + p.curvature).is_finite() && p.speed.is_none_or(|v| v > 0.0)));
        }
        if let Ok(Course::Trace(trace)) = &course {
            let samples = &trace.samples;
            prop_assert!(samples.len() >= 2 && samples[0].time == 0.0);
            prop_assert!(samples.windows(2).all(|pair| pair[0].time < pair[1].time));
            prop_assert!(samples.iter().all(|s| s.time.is_finite() && s.speed >= 0.0 && s.grade.is_finite()));
        }
    }
}

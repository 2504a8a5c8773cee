//! `fit.json`

use serde_json::{Map, Value, json};

use crate::report::inputs::{json_number, json_settings};
use crate::study::fit::{Before, Check, Comparison, Fit, Score};
use crate::units::celsius;

pub(super) fn summary(fit: &Fit) -> Value {
    let key = |i: &usize| fit.parameters[*i].input.key.clone();
    let parameters = fit.parameters.iter().zip(&fit.estimates).map(|(parameter, estimate)| {
        let number = |number| json_number(&parameter.input, number);
        let before = if let Before::Number(own) = parameter.before { Some(number(own)) } else { None };
        let body = json!({
            "value": number(estimate.number),
            "interval": estimate.interval.map(number),
            "is_factor": parameter.input.is_factor,
            "before": before,
            "start": number(parameter.start),
            "bounds": parameter.bounds.map(number),
            "on_bound": estimate.on_bound,
            "no_effect": estimate.no_effect,
            "inseparable_from": estimate.confused_with.iter().map(key).collect::<Vec<_>>(),
        });
        (parameter.input.key.clone(), body)
    });
    let logs = fit.logs.iter().map(|log| {
        json!({
            "log": log.experiment.name,
            "rms_k": Score::pooled_rms(&log.scores),
            "start_rms_k": Score::pooled_rms(&log.before),
            "from_s": log.experiment.window[0],
            "to_s": log.experiment.window[1],
            "held_out": log.check.as_ref().map(|it| check(fit, it)),
            "driven_by": log.experiment.driven_by,
        })
    });
    let held_out = match &fit.logs[..] {
        [log] => log.check.as_ref().map(|it| check(fit, it)),
        _ => fit.held_out_rms().map(|rms| json!({ "rms_k": rms })),
    };
    let experiments = || fit.logs.iter().map(|log| &log.experiment);
    let mut driven_by: Vec<_> = experiments().map(|it| it.driven_by.as_str()).collect();
    driven_by.sort_unstable();
    driven_by.dedup();
    json!({
        "parameters": parameters.collect::<Map<_, _>>(),
        "rms_k": fit.rms(),
        "start_rms_k": fit.rms_before(),
        "spikes": fit.logs.iter().flat_map(|log| &log.scores).map(|score| score.spikes).sum::<usize>(),
        "from_s": experiments().map(|it| it.window[0]).reduce(f64::min),
        "to_s": experiments().map(|it| it.window[1]).reduce(f64::max),
        "held_out": held_out,
        "driven_by": driven_by.join("; "),
        "logs": logs.collect::<Vec<_>>(),
        "channels": fit.logs.iter().flat_map(channels).collect::<Vec<_>>(),
        "settings": json_settings(&fit.settings()),
        "warnings": fit.warnings,
    })
}

fn check(fit: &Fit, check: &Check) -> Value {
    let numbers = fit.parameters.iter().zip(&check.numbers);
    let values = numbers.map(|(of, number)| (of.input.key.clone(), json!(json_number(&of.input, *number))));
    json!({
        "after_s": check.split,
        "rms_k": Score::pooled_rms(&check.scores),
        "fitted_rms_k": check.fitted_rms,
        "values": values.collect::<Map<_, _>>(),
    })
}

fn channels(log: &Comparison) -> impl Iterator<Item = Value> {
    log.experiment.channels.iter().enumerate().map(|(i, channel)| {
        let mut body = json!({
            "log": log.experiment.name,
            "column": channel.column,
            "quantity": channel.name,
            "measured_start_c": log.experiment.starts[i].map(celsius),
            "impossible_readings": channel.faults.len(),
        });
        if let (Value::Object(body), Value::Object(score)) = (&mut body, score(&log.scores[i])) {
            body.extend(score);
        }
        body["before"] = score(&log.before[i]);
        body["held_out"] = log.check.as_ref().map_or(Value::Null, |check| score(&check.scores[i]));
        body
    })
}

fn score(score: &Score) -> Value {
    if score.readings == 0 {
        return Value::Null;
    }
    json!({
        "readings": score.readings,
        "spikes": score.spikes,
        "rms_k": score.rms,
        "mean_error_k": score.mean,
        "measured_p99_c": celsius(score.hot_measured),
        "model_p99_c": celsius(score.hot_modelled),
        "p99_rise_ratio": score.hot_ratio,
    })
}

use super::scale::Scale;
use super::shape::{Align, PAGE_WIDTH, Rect, Shape};
use super::*;

pub(crate) fn assert_text_is_clear(figure: &Figure) {
    text::load_fonts().unwrap();
    let page = layout::page(figure);
    let mut placed: Vec<(&String, Rect)> = Vec::new();
    for shape in &page.shapes {
        let Shape::Text(text, (x, y), align, font, _) = shape else { continue };
        let (long, short) = (font.width(text), font.size);
        let (left, width, height) = match align {
            Align::Left => (*x, long, short),
            Align::Centre => (x - long / 2.0, long, short),
            Align::Right => (x - long, long, short),
            Align::Upwards => (x - short / 2.0, short, long),
        };
        let a = Rect { left, right: left + width, top: y - height / 2.0, bottom: y + height / 2.0 };
        assert!(a.left >= 0.0 && a.right <= PAGE_WIDTH && a.top >= 0.0 && a.bottom <= page.height, "{text} is clipped");
        for (other, b) in &placed {
            assert!(
                a.left >= b.right || b.left >= a.right || a.top >= b.bottom || b.top >= a.bottom,
                "{text} on {other}"
            );
        }
        placed.push((text, a));
    }
}

#[test]
fn thinning_keeps_a_one_sample_peak_and_trough() {
    let mut points: Vec<_> = (0..1_000_000).map(|i| (f64::from(i) / 1000.0, f64::from(i % 7))).collect();
    (points[123_456].1, points[123_460].1) = (99.0, -99.0);
    let kept = plot::thinned(&points);
    assert!(kept.len() <= 4000);
    assert!(kept.contains(&(123.5, 99.0)) && kept.contains(&(123.5, -99.0)));
}

#[test]
fn ticks_are_round_and_stops_are_whole() {
    let labels = |ticks, low, high| {
        let ticks = Scale::tight(&Axis::default(), [low, high]).ticks(&ticks, 6.0);
        ticks.into_iter().map(|tick| tick.1).collect::<Vec<_>>()
    };
    assert_eq!(labels(Ticks::Round, -0.13, 0.3), ["-0.1", "0", "0.1", "0.2", "0.3"]);
    assert_eq!(labels(Ticks::Whole, 0.5, 2.5), ["1", "2"]);
}

#[test]
fn degenerate_data_renders() {
    let cases: [&[f64]; 7] =
        [&[], &[0.0], &[5.0, 5.0], &[f64::NAN, f64::INFINITY], &[f64::MIN, f64::MAX], &[f64::MAX], &[1e-320, 2e-320]];
    for values in cases {
        let mut panel = Panel::new(Axis::new("x", ""), Axis::new("y", ""), 100.0);
        panel.series.push(Series::line("line", Pen::nth(8), values.iter().map(|v| (*v, *v))));
        let figure = Figure { panels: vec![panel], ..Figure::default() };
        assert!(png(&figure).unwrap().starts_with(b"\x89PNG"));
        assert_text_is_clear(&figure);
    }
}

use super::glyph::Glyph;
use super::scale::Scale;
use super::shape::{Align, PAGE_WIDTH, Rect, Text};
use super::*;

pub(crate) fn assert_text_is_clear(figure: &Figure) {
    let page = layout::page(figure);
    let mut placed: Vec<(&String, Rect)> = Vec::new();
    for Text { text, at: (x, y), align, font } in &page.texts {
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
            let apart = a.left >= b.right || b.left >= a.right || a.top >= b.bottom || b.top >= a.bottom;
            assert!(apart, "{text} on {other}");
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

#[test]
fn characters_that_no_font_has_or_that_need_shaping_are_named_once() {
    let titled = |title: &str| Figure { title: title.into(), ..Figure::default() };
    assert_eq!(missing_characters(&titled("Bremse für Фургон,\tφρένο\u{3000}≤ 200 °C")), "");
    // U+10FFFF is reserved never to be a character.
    let mut figure = titled("a\u{10ffff} בב");
    figure.panels.push(Panel::new(Axis::new("ب", "ב"), Axis::new("कก", ""), 100.0));
    assert_eq!(missing_characters(&figure), "\u{10ffff}בकกب");
    assert_ne!(png(&titled("a\u{10ffff}")).unwrap(), png(&titled("a")).unwrap(), "a box is drawn");
}

#[test]
fn the_plainest_font_with_the_character_stands_in() {
    let mut fonts = fontdb::Database::new();
    for file in [dejavu::serif::regular(), dejavu::sans::bold(), dejavu::sans::regular()] {
        fonts.load_font_data(file.to_vec());
    }
    assert_eq!(Glyph::search(&fonts, 'a').unwrap().advance, Glyph::of('a', false).advance);
    assert!(Glyph::search(&fonts, '𝐴').is_some(), "only the serif font has it");
    assert!(Glyph::search(&fonts, '日').is_none());
}

#[test]
fn an_instant_is_shaded_and_touching_spans_merge() {
    let (mut page, scale) = (shape::Page::default(), Scale::tight(&Axis::default(), [0.0, 100.0]));
    let frame = plot::Frame { rect: Rect { left: 0.0, top: 0.0, right: 100.0, bottom: 50.0 }, x: scale, y: scale };
    let spans = vec![(60.0, 70.0), (10.0, 10.0), (50.0, 60.0), (f64::NAN, 90.0)];
    plot::draw_shading(&mut page, &frame, &Shading { label: String::new(), colour: ALARM, spans });
    let tint = |left, right| shape::Shape::Fill(Rect { left, right, ..frame.rect }, blend(PAPER, ALARM, 0.2));
    assert_eq!(Vec::from_iter(page.shapes.into_iter().step_by(2)), [tint(9.0, 11.0), tint(49.0, 71.0)]);
}

//! Frame error rates as an SVG picture.
//!
//! Each curve has a colour, and each code a marker. A point with no frame errors has no place on a
//! logarithmic axis and is left out.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::ops::Range;

use plotters::coord::Shift;
use plotters::coord::ranged1d::{AsRangedCoord, ValueFormatter};
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::error::ResultsError;
use super::merge::grouped;
use super::row::Row;
use crate::printable::Printable;

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;
type Pixel = (i32, i32);

const CHART: (u32, u32) = (680, 520);
const LEGEND_LINE: u32 = 22;
const FONT: (&str, u32) = ("sans-serif", 16);
const GREY: RGBColor = RGBColor(150, 150, 150);

/// Colours that stay apart for colour-blind readers: Okabe and Ito's, with a wine for their yellow.
const COLOURS: [RGBColor; 8] = [
    RGBColor(0, 114, 178),
    RGBColor(230, 159, 0),
    RGBColor(0, 158, 115),
    RGBColor(213, 94, 0),
    RGBColor(86, 180, 233),
    RGBColor(204, 121, 167),
    RGBColor(136, 34, 85),
    RGBColor(60, 60, 60),
];

/// The corners of each marker, around its centre.
const MARKERS: [&[Pixel]; 4] = [
    &[(-4, -4), (4, -4), (4, 4), (-4, 4)],
    &[(0, -6), (5, 4), (-5, 4)],
    &[(0, -6), (5, 0), (0, 6), (-5, 0)],
    &[(0, 6), (5, -4), (-5, -4)],
];

/// A line of the picture, with its entry in the legend.
struct Line {
    label: Option<String>,
    colour: RGBColor,
    marker: &'static [Pixel],
    dashed: bool,
    points: Vec<(f64, f64)>,
    /// The point and the ends of each confidence interval.
    bars: Vec<(f64, f64, f64)>,
}

/// Draws the frame error rate of each code and decoder with its 95% intervals, beside the theoretical
/// and uncoded rates, and returns the SVG text. The rows may be of several runs.
///
/// # Errors
///
/// There must be rows, and either all or none must be of the Gaussian channel.
pub fn plot(rows: &[Row]) -> Result<String, ResultsError> {
    let first = rows.first().ok_or(ResultsError::Empty)?;
    if rows.iter().any(|row| row.is_against_ebn0() != first.is_against_ebn0()) {
        return Err(ResultsError::MixedAxes);
    }
    let one_channel = rows.iter().all(|row| row.channel == first.channel);
    let lines = lines(rows, one_channel);
    let title =
        if one_channel { format!("Channel: {}", Printable(&first.channel)) } else { String::new() };

    let labels = Vec::from_iter(lines.iter().filter_map(|line| line.label.as_ref()));
    let longest = labels.iter().map(|label| label.chars().count()).max().unwrap_or(0) as u32;
    let size = (CHART.0 + 60 + 8 * longest, CHART.1.max(LEGEND_LINE * (labels.len() as u32 + 3)));
    let mut svg = String::new();
    draw(&SVGBackend::with_string(&mut svg, size).into_drawing_area(), &title, rows, &lines)
        .map_err(|error| ResultsError::Drawing { reason: error.to_string() })?;
    Ok(svg)
}

/// The rows with each key, by increasing point, in the order in which the keys first come.
fn curves_by<'a, K: Ord>(rows: &'a [Row], key: impl Fn(&'a Row) -> K) -> Vec<Vec<&'a Row>> {
    let mut groups = grouped(rows, |&row| key(row));
    groups.iter_mut().for_each(|group| group.sort_by(|a, b| a.point.total_cmp(&b.point)));
    groups
}

fn lines(rows: &[Row], one_channel: bool) -> Vec<Line> {
    let suffix = |row: &Row| {
        if one_channel { String::new() } else { format!(", {}", Printable(&row.channel)) }
    };
    let line = |group: &[&Row], colour, rate: fn(&Row) -> Option<f64>| {
        let points =
            group.iter().filter_map(|row| Some((row.point, rate(row).filter(|&y| y > 0.0)?)));
        let mut points = Vec::from_iter(points);
        points.dedup();
        Line { label: None, colour, marker: &[], dashed: true, points, bars: Vec::new() }
    };
    let codes = curves_by(rows, |row| (&row.code, &row.channel));
    let firsts = codes.iter().map(|group| (&group[0].code, &group[0].channel));
    let markers = BTreeMap::from_iter(firsts.zip(MARKERS.into_iter().cycle()));
    let marker = |row: &Row| markers[&(&row.code, &row.channel)];

    let curves = curves_by(rows, |row| (&row.code, &row.channel, &row.decoder));
    let measured = curves.iter().zip(COLOURS.iter().cycle()).map(|(group, &colour)| {
        let with_errors = group.iter().filter(|row| row.counts.frame_errors() > 0);
        let bars = with_errors.map(|row| (row.point, row.counts.fer_interval().into_inner()));
        Line {
            label: Some(format!(
                "{}, {}{}",
                Printable(&group[0].code),
                Printable(&group[0].decoder),
                suffix(group[0])
            )),
            marker: marker(group[0]),
            dashed: false,
            bars: bars.map(|(x, (low, high))| (x, low, high)).collect(),
            ..line(group, colour, |row| row.counts.fer())
        }
    });
    let theory = (curves.iter().map(|group| line(group, BLACK, |row| row.theory_fer)))
        .filter(|line| !line.points.is_empty())
        .enumerate()
        .map(|(index, line)| Line { label: (index == 0).then(|| "theory".into()), ..line });
    let uncoded = codes.iter().map(|group| Line {
        label: Some(format!("uncoded, {:.0} bits{}", group[0].message_bits, suffix(group[0]))),
        marker: marker(group[0]),
        ..line(group, GREY, |row| row.uncoded_fer)
    });
    measured.chain(theory).chain(uncoded.filter(|line| !line.points.is_empty())).collect()
}

fn draw(root: &Area<'_>, title: &str, rows: &[Row], lines: &[Line]) -> Drawn {
    root.fill(&WHITE)?;
    let (chart, legend) = root.split_horizontally(CHART.0);
    let points = rows.iter().map(|row| row.point);
    let low = points.clone().fold(f64::MAX, f64::min);
    let high = points.fold(f64::MIN, f64::max);
    let axis = if rows[0].is_against_ebn0() { "Eb/N0 (dB)" } else { "p" };
    if !rows[0].is_against_ebn0() && low > 1e-30 && high >= 20.0 * low {
        let range = low / 1.2..high * 1.2;
        let ticks = log_ticks(&range);
        draw_chart(&chart, title, axis, range.log_scale().with_key_points(ticks), lines)?;
    } else {
        let margin = (if high > low { 0.03 * (high - low) } else { 0.1 * high.abs() }).max(1e-9);
        draw_chart(&chart, title, axis, low - margin..high + margin, lines)?;
    }

    let font = TextStyle::from(FONT).pos(Pos::new(HPos::Left, VPos::Center));
    let entries = lines.iter().filter_map(|line| Some((line, line.label.as_ref()?)));
    for ((line, label), y) in entries.zip((2..).map(|index| index * LEGEND_LINE as i32)) {
        stroke(&legend, line, &[(0, y), (36, y)], &[(18, y)])?;
        legend.draw_text(label, &font, (44, y))?;
    }
    root.present()
}

/// The powers of ten in a range of probabilities, with their multiples by 2 and 5 if there is room.
fn log_ticks(range: &Range<f64>) -> Vec<f64> {
    let factors: &[f64] = if range.end / range.start < 1e3 { &[1.0, 2.0, 5.0] } else { &[1.0] };
    let ticks = (-30..=0).flat_map(|power| factors.iter().map(move |it| it * 10f64.powi(power)));
    ticks.filter(|tick| range.contains(tick)).collect()
}

/// Whole decades that hold every interval, and at least two.
fn rate_range(lines: &[Line]) -> Range<f64> {
    let lowest = lines.iter().flat_map(|line| &line.bars).map(|bar| bar.1).fold(0.01, f64::min);
    // Without the margin, rounding may cost the lowest decade its label.
    0.999 * 10f64.powf(lowest.log10().floor())..1.0
}

fn draw_chart<X>(area: &Area<'_>, title: &str, axis: &str, range: X, lines: &[Line]) -> Drawn
where
    X: AsRangedCoord<Value = f64, CoordDescType: ValueFormatter<f64>>,
{
    let rates = rate_range(lines);
    let mut chart = ChartBuilder::on(area)
        .caption(title, (FONT.0, 20))
        .margin(16)
        .x_label_area_size(44)
        .y_label_area_size(64)
        .build_cartesian_2d(range, rates.clone().log_scale())?;
    chart
        .configure_mesh()
        .x_desc(axis)
        .y_desc("Frame error rate")
        .x_label_formatter(&|&x| ((x * 1e12).round() / 1e12 + 0.0).to_string())
        .y_label_formatter(&|y| format!("{y:.0e}"))
        .y_labels((2.0 - rates.start.log10()) as usize)
        .x_max_light_lines(1)
        .label_style(FONT)
        .light_line_style(RGBColor(240, 240, 240))
        .bold_line_style(RGBColor(210, 210, 210))
        .draw()?;

    let pixel = |x, y| chart.backend_coord(&(x, y));
    for line in lines {
        for &(x, low, high) in &line.bars {
            area.draw(&PathElement::new([pixel(x, low), pixel(x, high)], line.colour))?;
        }
        let shown = line.points.iter().filter(|point| point.1 >= rates.start);
        let path = Vec::from_iter(shown.map(|&(x, y)| pixel(x, y)));
        stroke(area, line, &path, &path)?;
    }
    Ok(())
}

fn stroke(area: &Area<'_>, line: &Line, path: &[Pixel], marked: &[Pixel]) -> Drawn {
    if line.dashed {
        area.draw(&DashedPathElement::new(path.to_vec(), 6, 5, line.colour))?;
    } else {
        area.draw(&PathElement::new(path, line.colour.stroke_width(2)))?;
    }
    for (x, y) in marked.iter().filter(|_| !line.marker.is_empty()) {
        let corners = Vec::from_iter(line.marker.iter().map(|(dx, dy)| (x + dx, y + dy)));
        area.draw(&Polygon::new(corners, line.colour))?;
    }
    Ok(())
}

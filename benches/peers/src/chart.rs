//! The table of ratios as a picture.

use std::error::Error;
use std::path::Path;

use plotters::prelude::*;

/// A row's name, and its ratios for one word a call and for a batch.
pub type Ratios = (String, [f64; 2]);

const SERIES: [(&str, RGBColor); 2] =
    [("one word a call", RGBColor(230, 159, 0)), ("batch", RGBColor(0, 114, 178))];

/// Draws two dots for each row, on a logarithmic scale with a line where the peer is level.
pub fn draw(path: &Path, title: &str, rows: &[Ratios]) -> Result<(), Box<dyn Error>> {
    let count = rows.len() as i32;
    let root = SVGBackend::new(path, (960, 110 + 20 * count as u32)).into_drawing_area();
    root.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&root)
        .caption(title, ("sans-serif", 20))
        .margin(12)
        .x_label_area_size(44)
        .y_label_area_size(440)
        .build_cartesian_2d((0.05..200.0).log_scale(), -1..count)?;
    let name = |line: &i32| {
        rows.get((count - 1 - line) as usize).map_or(String::new(), |row| row.0.clone())
    };
    chart
        .configure_mesh()
        .light_line_style(WHITE)
        .y_labels(rows.len() + 2)
        .y_label_formatter(&name)
        .x_label_formatter(&|ratio| ratio.to_string())
        .label_style(("sans-serif", 15))
        .x_desc("the peer's time divided by ringfec's")
        .draw()?;
    chart.draw_series([PathElement::new([(1.0, -1), (1.0, count)], BLACK)])?;
    for (mode, (label, colour)) in SERIES.into_iter().enumerate() {
        let dot = move |at| Circle::new(at, 4, colour.filled());
        let dots = (0..count)
            .rev()
            .zip(rows)
            .map(|(line, row)| Circle::new((row.1[mode], line), 4, colour.filled()));
        chart.draw_series(dots)?.label(label).legend(dot);
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::UpperRight)
        .label_font(("sans-serif", 15))
        .background_style(WHITE)
        .border_style(BLACK)
        .draw()?;
    Ok(root.present()?)
}

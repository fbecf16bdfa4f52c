//! An egg-box diagram as a scene.

use super::{Diagram, EggBox};
use crate::pictures::geometry::{Point, Rectangle, point};
use crate::pictures::layers::{Room, lay_out};
use crate::pictures::scene::{Anchor, Colour, Outline, Pen, Scene};
use crate::pictures::text::{LEADING, Text, widest};

const CAPTION_GAP: f64 = 6.0;

pub fn scene(diagram: &Diagram) -> Scene {
    let rooms: Vec<Room> = diagram.boxes.iter().map(EggBox::room).collect();
    let layout = lay_out(&rooms, &diagram.covers);
    let mut scene = Scene::default();
    for line in layout.lines {
        scene.stroke(Outline::Lines(line), Pen::line(Colour::FAINT));
    }
    for (egg_box, centre) in diagram.boxes.iter().zip(layout.centres) {
        egg_box.paint(&mut scene, centre);
    }
    scene.footnote(&diagram.footnote);
    scene
}

impl EggBox {
    fn counts(&self) -> Point {
        point(self.rows[0].len() as f64, self.rows.len() as f64)
    }

    fn cell_size(&self) -> Point {
        let counts = self.counts();
        if self.is_pattern {
            return point(1.0, 1.0)
                * (100.0 / counts.y).min(220.0 / counts.x).clamp(4.0, 10.0).round();
        }
        let cells = || self.rows.iter().flatten();
        let lines = cells().map(|cell| cell.lines.len()).fold(1, usize::max);
        let width = widest(cells().flat_map(|cell| &cell.lines)) + 8.0;
        point(width.max(18.0).ceil(), lines as f64 * LEADING + 6.0)
    }

    fn size(&self) -> Point {
        let (cell, counts) = (self.cell_size(), self.counts());
        point(cell.x * counts.x, cell.y * counts.y)
    }

    /// The caption, on one line if it would be taller than the box.
    fn caption_lines(&self) -> Vec<Text> {
        if self.caption.len() > 1 && self.caption.len() as f64 * LEADING > self.size().y {
            vec![Text::joined(self.caption.iter().cloned(), ", ")]
        } else {
            self.caption.clone()
        }
    }

    fn room(&self) -> Room {
        let size = self.size();
        let caption =
            if self.caption.is_empty() { 0.0 } else { CAPTION_GAP + widest(&self.caption_lines()) };
        Room { left: size.x / 2.0, right: size.x / 2.0 + caption, height: size.y }
    }

    fn paint(&self, scene: &mut Scene, centre: Point) {
        let (frame, size) = (Rectangle::around(centre, self.size()), self.cell_size());
        let corner = |row: usize, column: usize| {
            frame.least + point(column as f64 * size.x, row as f64 * size.y)
        };
        scene.fill(Outline::Rectangle(frame), Colour::PAPER);
        for (row, cells) in self.rows.iter().enumerate() {
            for (column, cell) in cells.iter().enumerate() {
                let extent = Rectangle::at(corner(row, column), size);
                if cell.is_group {
                    scene.fill(Outline::Rectangle(extent), cell.colour());
                }
                scene.write(&cell.lines, extent.centre(), Anchor::Middle, Colour::INK);
            }
        }
        let (rows, columns) = (self.rows.len(), self.rows[0].len());
        (1..rows).for_each(|row| scene.line(corner(row, 0), corner(row, columns), Pen::FINE));
        (1..columns)
            .for_each(|column| scene.line(corner(0, column), corner(rows, column), Pen::FINE));
        scene.stroke(Outline::Rectangle(frame), Pen::BOLD);
        let beside = point(frame.most.x + CAPTION_GAP, centre.y);
        scene.write(&self.caption_lines(), beside, Anchor::Start, Colour::INK);
    }
}

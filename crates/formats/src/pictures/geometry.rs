//! Points, rectangles and curves. The unit is the printer's point, and y grows downwards.

use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

pub const fn point(x: f64, y: f64) -> Point {
    Point { x, y }
}

impl Point {
    pub fn at_angle(angle: f64) -> Point {
        point(angle.cos(), angle.sin())
    }

    pub fn angle(self) -> f64 {
        self.y.atan2(self.x)
    }

    pub fn length(self) -> f64 {
        (self.x * self.x + self.y * self.y).sqrt()
    }

    /// The same direction with length 1, or some direction if there is none.
    pub fn unit(self) -> Point {
        let length = self.length();
        if length < 1e-9 { point(1.0, 0.0) } else { self * (1.0 / length) }
    }

    pub fn perpendicular(self) -> Point {
        point(self.y, -self.x)
    }

    pub fn rotated(self, angle: f64) -> Point {
        self * angle.cos() - self.perpendicular() * angle.sin()
    }

    pub fn towards(self, other: Point, fraction: f64) -> Point {
        self + (other - self) * fraction
    }
}

impl Add for Point {
    type Output = Point;

    fn add(self, other: Point) -> Point {
        point(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Point;

    fn sub(self, other: Point) -> Point {
        point(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Point;

    fn mul(self, factor: f64) -> Point {
        point(self.x * factor, self.y * factor)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Rectangle {
    pub least: Point,
    pub most: Point,
}

impl Rectangle {
    pub fn at(corner: Point, size: Point) -> Rectangle {
        Rectangle { least: corner, most: corner + size }
    }

    pub fn around(centre: Point, size: Point) -> Rectangle {
        Rectangle::at(centre - size * 0.5, size)
    }

    /// The least rectangle that holds the points.
    pub fn holding(points: impl IntoIterator<Item = Point>) -> Rectangle {
        let widened = |a: Rectangle, b: Rectangle| Rectangle {
            least: point(a.least.x.min(b.least.x), a.least.y.min(b.least.y)),
            most: point(a.most.x.max(b.most.x), a.most.y.max(b.most.y)),
        };
        let dots = points.into_iter().map(|dot| Rectangle { least: dot, most: dot });
        dots.reduce(widened).unwrap_or_default()
    }

    pub fn size(self) -> Point {
        self.most - self.least
    }

    pub fn centre(self) -> Point {
        self.least.towards(self.most, 0.5)
    }

    pub fn grown(self, margin: f64) -> Rectangle {
        let margin = point(margin, margin);
        Rectangle { least: self.least - margin, most: self.most + margin }
    }

    /// The distance to another rectangle, which is negative if they overlap.
    pub fn gap_to(self, other: Rectangle) -> f64 {
        let across = (self.least.x - other.most.x).max(other.least.x - self.most.x);
        let down = (self.least.y - other.most.y).max(other.least.y - self.most.y);
        across.max(down)
    }

    /// Whether the segment passes through it, by Liang and Barsky's clipping.
    pub fn meets(self, from: Point, to: Point) -> bool {
        let inside = |start: f64, end: f64, least: f64, most: f64| {
            let (a, b) = ((least - start) / (end - start), (most - start) / (end - start));
            (a.min(b), a.max(b))
        };
        let across = inside(from.x, to.x, self.least.x, self.most.x);
        let down = inside(from.y, to.y, self.least.y, self.most.y);
        across.0.max(down.0).max(0.0) < across.1.min(down.1).min(1.0)
    }
}

/// A cubic Bézier curve, by its control points.
#[derive(Clone, Copy, Debug)]
pub struct Curve(pub [Point; 4]);

impl Curve {
    /// An arc whose middle lies `bend` to the left of the straight line.
    pub fn bent(from: Point, to: Point, bend: f64) -> Curve {
        let aside = (to - from).unit().perpendicular() * (bend * 4.0 / 3.0);
        Curve([from, from.towards(to, 1.0 / 3.0) + aside, from.towards(to, 2.0 / 3.0) + aside, to])
    }

    /// The polar form, from which come both points and pieces of the curve.
    fn blossom(self, [r, s, t]: [f64; 3]) -> Point {
        let [a, b, c, d] = self.0;
        let [a, b, c] = [a.towards(b, r), b.towards(c, r), c.towards(d, r)];
        a.towards(b, s).towards(b.towards(c, s), t)
    }

    pub fn at(self, t: f64) -> Point {
        self.blossom([t; 3])
    }

    pub fn piece(self, s: f64, t: f64) -> Curve {
        Curve([[s, s, s], [s, s, t], [s, t, t], [t, t, t]].map(|at| self.blossom(at)))
    }

    /// Points along it, both ends included.
    pub fn samples(self) -> impl Iterator<Item = Point> {
        (0..=16).map(move |step| self.at(f64::from(step) / 16.0))
    }
}

//! Pictures of the working, as plain data.
//!
//! An algorithm says what happened and when; the HTML renderer chooses sizes, colours and labels.
//! Each part of a figure carries the [`Moment`] at which it appears, so that stepping through a
//! page also steps its picture.
//!
//! A figure stays small whatever the operands. Each kind states its cap, and the drawing says in
//! its caption what was left out.

use kuttaka::Integer;

/// When a part of a figure appears: the position, counted from 1, of the trace's step that brings
/// it about, with elided steps counted too. A part at moment 0 is there from the start.
pub type Moment = u64;

/// A picture that goes with a trace or a comparison.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Figure {
    /// Euclid's algorithm as a rectangle cut into squares.
    Rectangle(Rectangle),
    /// The sieve's grid being crossed out.
    Sieve(SieveGrid),
    /// al-Khwarizmi's completed square.
    Square(CompletedSquare),
    /// Karatsuba's tree of products.
    Tree(ProductTree),
    /// The Chinese remainder theorem's grid of residues.
    Residues(ResidueGrid),
    /// Euclid's step count for every small pair.
    HeatMap(HeatMap),
    /// Step counts against the size of the operands.
    Growth(GrowthChart),
}

/// A rectangle from which the largest squares that fit are cut until nothing is left.
///
/// The sides may be of any size. Squares too small to see are left out, and a strip too long to
/// draw, such as 10^30 by 1, is drawn with a break in it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rectangle {
    /// One side, at least 1. The longer side is drawn across.
    pub width: Integer,
    /// The other side, at least 1.
    pub height: Integer,
    /// The first [`MAX_CUTS`](Self::MAX_CUTS) cuts, in order.
    pub cuts: Vec<Cut>,
}

impl Rectangle {
    /// Every two divisions at least halve the sides, so later cuts are far too small to see.
    pub const MAX_CUTS: usize = 64;
}

/// Equal squares cut from what is left of a [`Rectangle`]: one division, or a run of subtractions.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cut {
    /// The side of each square, which is the shorter side of what is left: the divisor.
    pub side: Integer,
    /// How many squares: the quotient. A cut of no squares is ignored.
    pub count: Integer,
    /// When they are cut.
    pub moment: Moment,
}

/// The numbers up to a limit, with the composites crossed out one by one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SieveGrid {
    /// The last number sieved. Only the numbers up to [`MAX_SHOWN`](Self::MAX_SHOWN) are drawn.
    pub limit: u64,
    /// Whether the even numbers above 2 are never written down.
    pub odd_only: bool,
    /// Every crossing-out of a number up to [`MAX_SHOWN`](Self::MAX_SHOWN), repeats included, in
    /// order. What is never crossed out is drawn as a prime.
    pub crossings: Vec<Crossing>,
}

impl SieveGrid {
    /// The largest number drawn: more would not be legible on a phone.
    pub const MAX_SHOWN: u64 = 210;
}

/// One crossing-out in a [`SieveGrid`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Crossing {
    /// The number crossed out.
    pub number: u64,
    /// The prime whose multiple it is.
    pub prime: u64,
    /// When it is crossed out.
    pub moment: Moment,
}

/// x² + bx = c as a square of side x, two strips of width b/2, and the corner that completes them.
///
/// It is drawn to scale unless one part would be too thin to label.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CompletedSquare {
    /// The coefficient b, at least 1.
    pub linear: Integer,
    /// The area c of the square and its strips, at least 1.
    pub constant: Integer,
    /// The side of the completed square, x + b/2, as exact text: `8`, `√5/2`.
    pub side: String,
    /// The root x, as exact text: `3`, `(√5 − 1)/2`.
    pub root: String,
    /// When bx is halved into two strips laid along x².
    pub strips_moment: Moment,
    /// When the corner (b/2)² is added.
    pub corner_moment: Moment,
    /// When the side of the whole square is found.
    pub side_moment: Moment,
    /// When x is found.
    pub root_moment: Moment,
}

/// A product and the smaller products that it is made from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProductTree {
    /// The whole product, with the levels down to [`MAX_DEPTH`](Self::MAX_DEPTH) below it.
    pub root: Product,
    /// How many levels lie below the root in the full tree, recorded or not.
    pub depth: u32,
}

impl ProductTree {
    /// The deepest level drawn, the root's being 0: 27 products.
    pub const MAX_DEPTH: u32 = 3;
}

/// One node of a [`ProductTree`]. Long numbers are abbreviated in the drawing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Product {
    /// The first factor.
    pub left: Integer,
    /// The second factor.
    pub right: Integer,
    /// Their product.
    pub value: Integer,
    /// When the value becomes known.
    pub moment: Moment,
    /// The half-size products, in the order computed; none for a leaf.
    pub parts: Vec<Product>,
}

/// Two congruences as a row and a column of a grid that holds each x below the moduli's lcm.
///
/// The solution lies where they cross; an empty cell there shows that there is none. With a modulus
/// above [`MAX_MODULUS`](Self::MAX_MODULUS), only the rows or columns near the crossing are drawn.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ResidueGrid {
    /// The congruence that picks a row.
    pub row: GridLine,
    /// The congruence that picks a column.
    pub column: GridLine,
}

impl ResidueGrid {
    /// The most rows or columns drawn.
    pub const MAX_MODULUS: u64 = 13;
}

/// The congruence x ≡ `residue` (mod `modulus`) in a [`ResidueGrid`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GridLine {
    /// In `0..modulus`.
    pub residue: Integer,
    /// At least 1.
    pub modulus: Integer,
    /// When the congruence is taken in.
    pub moment: Moment,
}

/// The divisions that Euclid's algorithm takes on each pair of numbers from 1 to `size`.
///
/// The drawing adds the lines a = φb and b = φa, along which the slowest pairs lie.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct HeatMap {
    /// The largest number, from 1 to [`MAX_SIZE`](Self::MAX_SIZE).
    pub size: u32,
    /// The count for (a, b), the larger taken first, at index `(b − 1)·size + (a − 1)`.
    pub divisions: Vec<u8>,
    /// Pairs (a, b) to ring, each with its moment. Those outside the map are ignored.
    pub marks: Vec<(u32, u32, Moment)>,
}

impl HeatMap {
    /// The largest side: a Fibonacci number, and some 20,000 cells.
    pub const MAX_SIZE: u32 = 144;
}

/// Curves of cost against size. An axis turns logarithmic when its values span a wide range.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GrowthChart {
    /// What is measured across: `digits of the operands`.
    pub x_label: String,
    /// What is measured upwards: `steps`.
    pub y_label: String,
    /// At most [`MAX_CURVES`](Self::MAX_CURVES) are drawn.
    pub curves: Vec<Curve>,
}

impl GrowthChart {
    /// As many as there are distinct markers.
    pub const MAX_CURVES: usize = 7;
}

/// One line of a [`GrowthChart`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Curve {
    /// The name in the legend.
    pub name: String,
    /// The points (x, y) by ascending x. Negative and non-finite ones are ignored.
    pub points: Vec<(f64, f64)>,
}

//! Where the nodes of a picture go. All lengths are in pixels.

pub const NODE_HEIGHT: usize = 24;
pub const MARGIN: usize = 8;

/// From the centres of one row to those of the next.
pub const ROW: usize = 46;

/// The least gap between two nodes of a tree, and the gap between two letters of a word.
const TREE_GAP: usize = 8;
const WORD_GAP: usize = 14;

/// A word is broken into lines of this width.
const LINE_WIDTH: usize = 390;

const FIRST_ROW: usize = MARGIN + NODE_HEIGHT / 2;

#[derive(Clone, Copy)]
pub struct Point {
    pub x: usize,
    pub y: usize,
}

/// The centres of the letters of a word, which is set like text.
pub fn in_lines(widths: &[usize]) -> Vec<Point> {
    let mut centres = Vec::new();
    let mut left = MARGIN;
    let mut y = FIRST_ROW;
    for width in widths {
        if left > MARGIN && left + width > LINE_WIDTH {
            left = MARGIN;
            y += ROW;
        }
        let x = left + width / 2;
        centres.push(Point { x, y });
        left += width + WORD_GAP;
    }
    centres
}

/// The centres of the nodes of a tree, in preorder. Each subtree gets a vertical strip of its own,
/// with its root over the middle of its children.
pub fn top_down(widths: &[usize], children: &[Vec<usize>]) -> Vec<Point> {
    let nodes = 0..widths.len();

    // From the leaves up: the width of each node's strip, and of its children's strips together.
    let mut strips = vec![0; widths.len()];
    let mut below = vec![0; widths.len()];
    for node in nodes.clone().rev() {
        below[node] = children[node].iter().map(|&child| strips[child]).sum();
        strips[node] = usize::max(below[node], widths[node] + TREE_GAP);
    }

    // From the root down: the left edge of each strip, and each node's row.
    let mut lefts = vec![MARGIN; widths.len()];
    let mut centres = vec![Point { x: 0, y: FIRST_ROW }; widths.len()];
    for node in nodes.clone() {
        let mut left = lefts[node] + (strips[node] - below[node]) / 2;
        for &child in &children[node] {
            lefts[child] = left;
            centres[child].y = centres[node].y + ROW;
            left += strips[child];
        }
    }

    // From the leaves up: each node goes as near to its children's middle as its strip allows.
    for node in nodes.rev() {
        let left = lefts[node];
        let middle = match (children[node].first(), children[node].last()) {
            (Some(&first), Some(&last)) => (centres[first].x + centres[last].x) / 2,
            _ => left,
        };
        let half = (widths[node] + TREE_GAP) / 2;
        centres[node].x = middle.clamp(left + half, left + strips[node] - half);
    }
    centres
}

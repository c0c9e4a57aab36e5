//! The relations found, and the sets of them in which the large primes cancel.
//!
//! A relation is an edge between its two large primes, with 1 standing in for a missing one. Along
//! a cycle of that graph every large prime occurs twice. A full relation is a loop at 1. Union-find
//! counts the independent cycles as edges come in, and a spanning forest lists them at the end.

use rustc_hash::{FxHashMap, FxHashSet};

use super::base::FactorBase;
use crate::Integer;

/// Many short lists in one allocation.
pub(super) struct Lists {
    items: Vec<u32>,
    bounds: Vec<usize>,
}

impl Default for Lists {
    fn default() -> Self {
        Self {
            items: Vec::new(),
            bounds: vec![0],
        }
    }
}

impl Lists {
    pub(super) fn push(&mut self, list: &[u32]) {
        self.items.extend_from_slice(list);
        self.bounds.push(self.items.len());
    }

    pub(super) fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    #[inline]
    pub(super) fn get(&self, index: usize) -> &[u32] {
        &self.items[self.bounds[index]..self.bounds[index + 1]]
    }

    #[inline]
    pub(super) fn iter(&self) -> impl Iterator<Item = &[u32]> {
        self.bounds
            .windows(2)
            .map(|ends| &self.items[ends[0]..ends[1]])
    }

    fn clear(&mut self) {
        self.items.clear();
        self.bounds.truncate(1);
    }
}

/// Relations: u² − kn is 4 times the primes of the columns times the large primes.
#[derive(Default)]
pub(super) struct Batch {
    pub(super) roots: Vec<Integer>,
    /// A column is repeated as often as its prime.
    pub(super) columns: Lists,
    pub(super) large_primes: Vec<[u32; 2]>,
}

impl Batch {
    pub(super) fn push(&mut self, u: Integer, columns: &[u32], large_primes: [u32; 2]) {
        self.roots.push(u);
        self.columns.push(columns);
        self.large_primes.push(large_primes);
    }
}

pub(super) struct Relations {
    pub(super) all: Batch,
    /// The low word of each |u|. Polynomials that share primes may find the same relation.
    seen: FxHashSet<u64>,
    vertices: FxHashMap<u32, u32>,
    parents: Vec<u32>,
    /// The vertices of each relation.
    edges: Vec<[u32; 2]>,
    cycle_count: usize,
    full_count: usize,
}

impl Relations {
    pub(super) fn new(base: &FactorBase) -> Self {
        let expected = 8 * base.columns();
        let mut relations = Self {
            all: Batch::default(),
            seen: FxHashSet::with_capacity_and_hasher(expected, Default::default()),
            vertices: FxHashMap::with_capacity_and_hasher(expected, Default::default()),
            parents: Vec::new(),
            edges: Vec::new(),
            cycle_count: 0,
            full_count: 0,
        };
        // Vertex 0, where the search of the forest begins.
        relations.vertex(1);
        relations
    }

    pub(super) fn full_count(&self) -> usize {
        self.full_count
    }

    pub(super) fn cycle_count(&self) -> usize {
        self.cycle_count
    }

    /// The bytes that the longest list is about to ask for, if it is nearly full.
    pub(super) fn imminent_growth(&self) -> usize {
        let items = &self.all.columns.items;
        let is_nearly_full = items.capacity() - items.len() < items.capacity() / 256;
        usize::from(is_nearly_full) * size_of_val(&items[..])
    }

    /// Takes in the relations of `batch`, and empties it.
    pub(super) fn extend(&mut self, batch: &mut Batch) {
        let relations = batch.roots.drain(..).zip(batch.large_primes.drain(..));
        for ((u, large_primes), columns) in relations.zip(batch.columns.iter()) {
            if !self.seen.insert(u.limbs()[0]) {
                continue;
            }
            let edge = large_primes.map(|prime| self.vertex(prime));
            let [a, b] = edge.map(|vertex| self.component(vertex));
            self.cycle_count += usize::from(a == b);
            self.parents[a.max(b) as usize] = a.min(b);
            self.full_count += usize::from(edge == [0, 0]);
            self.edges.push(edge);
            self.all.push(u, columns, large_primes);
        }
        batch.columns.clear();
    }

    fn vertex(&mut self, prime: u32) -> u32 {
        *self.vertices.entry(prime).or_insert_with(|| {
            let vertex = self.parents.len() as u32;
            self.parents.push(vertex);
            vertex
        })
    }

    fn component(&mut self, mut vertex: u32) -> u32 {
        while self.parents[vertex as usize] != vertex {
            let grandparent = self.parents[self.parents[vertex as usize] as usize];
            self.parents[vertex as usize] = grandparent;
            vertex = grandparent;
        }
        vertex
    }

    /// The relations of each independent cycle. A breadth-first forest keeps them short.
    pub(super) fn cycles(&self) -> Lists {
        let forest = Forest::new(&self.edges, self.parents.len());
        let (mut cycles, mut cycle) = (Lists::default(), Vec::new());
        for (edge, &[mut a, mut b]) in (0..).zip(&self.edges) {
            if [a, b]
                .iter()
                .any(|&end| forest.edge_up[end as usize] == edge)
            {
                continue;
            }
            cycle.clear();
            cycle.push(edge);
            while a != b {
                let deeper = if forest.depths[a as usize] > forest.depths[b as usize] {
                    &mut a
                } else {
                    &mut b
                };
                let up = forest.edge_up[*deeper as usize];
                cycle.push(up);
                *deeper = other_end(self.edges[up as usize], *deeper);
            }
            cycles.push(&cycle);
        }
        cycles
    }
}

const NONE: u32 = u32::MAX;

struct Forest {
    /// For each vertex, the edge to its parent.
    edge_up: Vec<u32>,
    depths: Vec<u32>,
}

impl Forest {
    fn new(edges: &[[u32; 2]], vertices: usize) -> Self {
        // The ends of edges, 2·edge + side, are chained in a list for each vertex.
        let mut first_end = vec![NONE; vertices];
        let next_end: Vec<_> = (edges.as_flattened().iter().zip(0..))
            .map(|(&vertex, end)| std::mem::replace(&mut first_end[vertex as usize], end))
            .collect();
        let (mut edge_up, mut depths) = (vec![NONE; vertices], vec![NONE; vertices]);
        let mut queue = std::collections::VecDeque::new();
        for root in 0..vertices {
            if depths[root] == NONE {
                depths[root] = 0;
                queue.push_back(root);
            }
            while let Some(vertex) = queue.pop_front() {
                let mut end = first_end[vertex];
                while end != NONE {
                    let other = other_end(edges[end as usize / 2], vertex as u32) as usize;
                    if depths[other] == NONE {
                        (edge_up[other], depths[other]) = (end / 2, depths[vertex] + 1);
                        queue.push_back(other);
                    }
                    end = next_end[end as usize];
                }
            }
        }
        Self { edge_up, depths }
    }
}

fn other_end([a, b]: [u32; 2], end: u32) -> u32 {
    a ^ b ^ end
}

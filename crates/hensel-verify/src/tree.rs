//! The p-adic congruence tree of a list, and its weights.

use crate::bounds::shifts;
use crate::check::{Check, Relation};
use crate::fraction::exact;
use hensel_arith::{Arithmetic, Buf};
use hensel_code::Reach;
use hensel_code::plan::Positions;
use num_rational::BigRational;
use std::collections::HashMap;
use std::fmt;

/// A class of the messages of a list that are congruent modulo p^level.
///
/// The root is the whole list at level 0. Below it, a class that stays together for several
/// levels appears once, at the last of them. So a leaf has level a, and every other node but the
/// root has at least two children. It displays as a drawing of the tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Node {
    level: u32,
    members: Vec<usize>,
    weight: u64,
    children: Vec<Node>,
}

impl Node {
    /// The exponent j for which the members are congruent modulo p^j.
    pub fn level(&self) -> u32 {
        self.level
    }

    /// The members, as ascending indices into the list.
    pub fn members(&self) -> &[usize] {
        &self.members
    }

    /// The weight W(C). For each block, count the children that have a member that agrees with the
    /// word there, less one if there is any. W(C) is the sum of those counts.
    pub fn weight(&self) -> u64 {
        self.weight
    }

    /// The classes modulo p^(level + 1), in the order of their first members.
    pub fn children(&self) -> &[Node] {
        &self.children
    }

    fn nodes(&self) -> Vec<&Node> {
        let below = self.children.iter().flat_map(Node::nodes);
        std::iter::once(self).chain(below).collect()
    }

    fn draw(&self, f: &mut fmt::Formatter<'_>, margin: &str) -> fmt::Result {
        match (&self.members[..], self.children.is_empty()) {
            ([member], true) => write!(f, "entry {member}")?,
            (members, true) => write!(f, "equal entries {members:?}")?,
            (members, false) => {
                let Self { level, weight, .. } = self;
                write!(f, "mod p^{level}: {members:?}, weight {weight}")?;
            }
        }
        for (index, child) in self.children.iter().enumerate() {
            let last = index + 1 == self.children.len();
            let (branch, trunk) = if last {
                ("└─", "  ")
            } else {
                ("├─", "│ ")
            };
            write!(f, "\n{margin}{branch} ")?;
            child.draw(f, &format!("{margin}{trunk} "))?;
        }
        Ok(())
    }
}

impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.draw(f, "")
    }
}

/// Messages, each with the blocks on which it agrees with the word.
pub(crate) struct Leaves<'a> {
    pub(crate) ops: &'a Arithmetic,
    pub(crate) messages: &'a [Buf],
    pub(crate) agreements: &'a [Positions],
}

impl Leaves<'_> {
    /// The tree of all the messages.
    pub(crate) fn tree(&self) -> Node {
        self.node((0..self.messages.len()).collect(), 0)
    }

    /// The weight W of the list. For each block, count the messages that agree with the word there,
    /// less one if there is any. W is the sum of those counts.
    pub(crate) fn weight(&self) -> u64 {
        let all: Vec<usize> = (0..self.messages.len()).collect();
        self.agreements
            .iter()
            .map(|own| own.len() as u64)
            .sum::<u64>()
            - self.covered(&all)
    }

    /// The subtree of `members`, which are congruent modulo p^level.
    fn node(&self, members: Vec<usize>, level: u32) -> Node {
        hensel_runtime::checkpoint();
        let mut classes: Vec<Vec<usize>> = Vec::new();
        if level < self.ops.size().precision() {
            let mut by_digit = HashMap::new();
            for &member in &members {
                let digit = self.ops.digit(&self.messages[member], level);
                let class = *by_digit.entry(digit).or_insert_with(|| {
                    classes.push(Vec::new());
                    classes.len() - 1
                });
                classes[class].push(member);
            }
        }
        let apart: u64 = classes.iter().map(|class| self.covered(class)).sum();
        let child = |class: Vec<usize>| {
            let level = self.shared_digits(&class);
            self.node(class, level)
        };
        Node {
            level,
            weight: apart.saturating_sub(self.covered(&members)),
            members,
            children: classes.into_iter().map(child).collect(),
        }
    }

    /// The largest j for which the members are congruent modulo p^j.
    fn shared_digits(&self, members: &[usize]) -> u32 {
        let ops = self.ops;
        let first = &self.messages[members[0]];
        let shared = |&member: &usize| ops.valuation(&ops.sub(&self.messages[member], first));
        members.iter().map(shared).min().unwrap_or(0)
    }

    /// The number of blocks on which some member agrees.
    fn covered(&self, members: &[usize]) -> u64 {
        let agreements = members.iter().flat_map(|&member| &self.agreements[member]);
        let mut blocks: Vec<_> = agreements.collect();
        blocks.sort();
        blocks.dedup();
        blocks.len() as u64
    }
}

/// ψ(x) = x/(m − x + 1), for 1 ≤ x ≤ m. No x + 1 distinct messages have weight kψ(x) or more.
fn threshold(reach: &Reach, excess: usize) -> Option<BigRational> {
    (1..=reach.fold())
        .contains(&excess)
        .then(|| exact(excess) / shifts(reach, excess))
}

/// The checks of the theorems on a tree, whose list has this `weight`.
pub(crate) fn checks(reach: &Reach, root: &Node, weight: u64) -> Vec<Check> {
    let nodes = root.nodes();
    let dimension = &exact(reach.dimension());
    let local = |node: &Node| threshold(reach, node.children.len().saturating_sub(1));
    let total: u64 = nodes.iter().map(|node| node.weight).sum();
    let mut checks = vec![Check::new(
        "weight-sum",
        (exact(weight), Relation::Equal, exact(total)),
        "the weight W of the list, and the sum of the nodes' weights",
    )];
    checks.extend(nodes.iter().filter_map(|node| {
        let sides = (
            exact(node.weight),
            Relation::Below,
            local(node)? * dimension,
        );
        let statement = format!(
            "the weight of the node of entry {} at level {}, and (c − 1)k/(m − c + 2) for c = {}",
            node.members[0],
            node.level,
            node.children.len()
        );
        Some(Check::new("node-weight", sides, statement))
    }));
    let excess = root.members.len() - 1;
    if let Some(global) = threshold(reach, excess) {
        let sum = nodes.iter().filter_map(|node| local(node)).sum();
        checks.push(Check::new(
            "tree-threshold",
            (sum, Relation::AtMost, global.clone()),
            format!("the sum of (c − 1)/(m − c + 2), and L/(m − L + 1) for L = {excess}"),
        ));
        checks.push(Check::new(
            "list-weight",
            (exact(weight), Relation::Below, global * dimension),
            format!("W, and Lk/(m − L + 1) for L = {excess}"),
        ));
    }
    checks
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The threshold holds for every tree whose children partition their parent, so no list can
    /// break it.
    #[test]
    fn the_threshold_fails_when_a_member_is_under_two_leaves() {
        let node = |level, members: &[usize], children| Node {
            level,
            members: members.to_vec(),
            weight: 0,
            children,
        };
        let leaves = [0, 1, 1].map(|member| node(1, &[member], Vec::new()));
        let root = node(0, &[0, 1], leaves.to_vec());
        let checks = checks(&Reach::new(10, 4, 8).unwrap(), &root, 0);
        let failed: Vec<_> = checks.iter().filter(|check| !check.holds()).collect();
        assert_eq!(failed.len(), 1);
        assert_eq!(failed[0].to_string(), "tree-threshold: 2/3 ≤ 1/4");
    }
}

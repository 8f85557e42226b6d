//! A list for one word or for joint words, read in one way.

use anyhow::Result;
use hensel::format::Document;
use hensel::{Error, JointList, List, Vector};

pub enum Found {
    Single(List),
    Joint(JointList),
}

impl Found {
    pub fn radius(&self) -> usize {
        match self {
            Self::Single(list) => list.radius(),
            Self::Joint(list) => list.radius(),
        }
    }

    pub fn chance(&self) -> Option<f64> {
        match self {
            Self::Single(list) => list.chance(),
            Self::Joint(list) => Some(list.chance()),
        }
    }

    pub fn next_radius(&self) -> Option<usize> {
        match self {
            Self::Single(list) => list.next_radius(),
            Self::Joint(list) => list.next_radius(),
        }
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Single(list) => list.len(),
            Self::Joint(list) => list.len(),
        }
    }

    /// The messages of an entry, one for each word, and its errors.
    pub fn entry(&self, index: usize) -> (&[Vector], &[usize]) {
        match self {
            Self::Single(list) => {
                let entry = &list.entries()[index];
                (std::slice::from_ref(entry.message()), entry.errors())
            }
            Self::Joint(list) => {
                let entry = &list.entries()[index];
                (entry.messages(), entry.errors())
            }
        }
    }

    /// The messages of the entry with the fewest errors, unless there is none or two tie.
    pub fn nearest(&self) -> Result<&[Vector], Error> {
        Ok(match self {
            Self::Single(list) => std::slice::from_ref(list.nearest()?.message()),
            Self::Joint(list) => list.nearest()?.messages(),
        })
    }

    pub fn store(self, document: &mut Document) -> Result<()> {
        match self {
            Self::Single(list) => document.set_list(list)?,
            Self::Joint(list) => document.set_joint_list(&list)?,
        }
        Ok(())
    }
}

//! Pruning against enumeration and brute force, on modules in which many blocks lose rank.

mod exactness;
mod instances;
mod refusals;
mod spaces;
mod worst_cases;

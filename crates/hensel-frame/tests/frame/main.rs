//! Streams, against their definitions and through simulated channels.

mod bursts;
mod layouts;
mod link;
mod markers;
mod soft;
mod synchronisation;

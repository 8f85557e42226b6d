//! Caches and tokens on one thread.

use hensel_runtime::*;
use std::sync::Mutex;

#[test]
fn a_cache_keeps_the_newest_entries() {
    let cache = Cache::new(2);
    for (key, value) in [(1, 'a'), (2, 'b'), (2, 'c')] {
        cache.insert(key, value);
    }
    assert_eq!([cache.get(&1), cache.get(&2)], [Some('a'), Some('c')]);
    assert_eq!(cache.get_or_insert_with(2, || 'x'), 'c');
    assert_eq!(cache.get_or_insert_with(3, || 'd'), 'd');
    assert_eq!(cache.get(&1), None);
    assert_eq!(cache.find(|&key, _| key > 1), Some('d'));
}

#[test]
fn a_cache_keeps_to_its_weight_but_for_the_newest() {
    let cache = Cache::weighed(9, 10);
    let kept_after = |weight| {
        cache.insert_weighing(weight, (), weight);
        Vec::from_iter((0..99).filter(|key| cache.get(key).is_some()))
    };
    assert_eq!(kept_after(4), [4]);
    assert_eq!(kept_after(6), [4, 6]);
    assert_eq!(kept_after(1), [1, 6]);
    assert_eq!(kept_after(50), [50]);
}

#[test]
fn a_lock_that_stays_taken_is_passed_by() {
    let mutex = Mutex::new(());
    let held = lock_briefly(&mutex);
    assert!(held.is_some() && lock_briefly(&mutex).is_none());

    let cache = Cache::new(2);
    cache.insert(1, 'a');
    assert_eq!(cache.find(|_, _| cache.insert(2, 'b') == 'b'), Some('a'));
    assert_eq!(cache.get(&2), None);
}

#[test]
fn each_token_stops_its_own_job_and_those_inside() {
    let stop = |token: &Cancel| {
        token.cancel();
        shielded(checkpoint);
        checkpoint();
    };
    let [outer, inner, other] = [(); 3].map(|()| Cancel::new());
    let nested = |inner, token| cancellable(&outer, || cancellable(inner, || stop(token)));
    assert_eq!(nested(&inner, &other), Ok(Ok(())));
    assert_eq!(nested(&inner, &inner), Ok(Err(Cancelled)));
    let fresh = Cancel::new();
    assert_eq!(nested(&fresh, &outer), Err(Cancelled));
}

#[test]
fn a_panic_is_not_taken_for_cancelling() {
    let token = Cancel::new();
    let job = || {
        token.cancel();
        panic!("a fault")
    };
    assert!(std::panic::catch_unwind(|| cancellable::<()>(&token, job)).is_err());
}

//! Refusals, progress and cancelling.

use crate::cases::{locator_plan, locator_settings, noisy, plan_with, ring};
use hensel_code::plan::Settings;
use hensel_code::{Code, Error, Limits, Radius, Vector};
use hensel_locator::{Joint, Locator};
use hensel_runtime::Cancel;
use std::sync::{Arc, Mutex};

fn frame_code() -> Code {
    Code::new(&ring("GF(2^8)"), 255, 223).unwrap()
}

#[test]
fn a_costly_search_names_a_radius_that_fits() {
    let code = frame_code();
    let plan = plan_with(locator_settings(&code, Limits::default().max_work(0.5)));
    let (_, words) = noisy(&code, 1, 18, 1);
    let refusal = plan.decode(&words[0], 24.into());
    assert!(
        matches!(
            refusal,
            Err(Error::TooCostly {
                affordable: Some(18),
                ..
            })
        ),
        "{refusal:?}"
    );
    let repeated = Joint::new(&plan).decode(&vec![words[0].clone(); 50], 24.into());
    assert_eq!(repeated.unwrap_err(), refusal.unwrap_err());
}

#[test]
fn a_list_that_is_too_long_to_hold_is_refused() {
    let code = Code::new(&ring("GF(2^61-1)"), 30, 15).unwrap();
    let plan = plan_with(locator_settings(&code, Limits::default().max_work(1e9)));
    let refusal = plan
        .decode(&noisy(&code, 1, 3, 2).1[0], 15.into())
        .unwrap_err();
    assert!(refusal.to_string().contains("max-memory"), "{refusal}");
}

#[test]
fn input_that_does_not_fit_is_refused() {
    let code = Code::new(&ring("GF(2^8)"), 6, 2).unwrap();
    let plan = locator_plan(&code);
    let joint = Joint::new(&plan);
    let (_, words) = noisy(&code, 2, 1, 3);
    assert!(matches!(
        joint.decode(&words, 5.into()),
        Err(Error::RadiusTooLarge { max: 4, .. })
    ));
    assert!(matches!(
        plan.decode(&words[0], 5.into()),
        Err(Error::RadiusTooLarge { max: 4, .. })
    ));
    assert!(matches!(
        joint.decode(&[], Radius::Nearest),
        Err(Error::InvalidInput(_))
    ));

    let column = Vector::zeros(code.ring(), 3);
    let refusal = |last: &[&Vector]| {
        let columns = [&[&column; 5], last].concat();
        joint.locate(&columns, Radius::Nearest).unwrap_err()
    };
    assert!(refusal(&[]).to_string().contains("5 columns"));
    assert!(
        refusal(&[&Vector::zeros(code.ring(), 2)])
            .to_string()
            .contains("column 5")
    );
    assert!(matches!(
        refusal(&[&Vector::zeros(&ring("GF(7)"), 3)]),
        Error::Ring(_)
    ));

    let folded = Code::builder(code.ring(), 6, 2).fold(2).build().unwrap();
    assert!(
        Locator::new(&Settings::new(&folded))
            .unwrap_err()
            .to_string()
            .contains("fold")
    );
}

#[test]
fn a_search_reports_its_progress() {
    let code = frame_code();
    let seen = Arc::new(Mutex::new(Vec::new()));
    let mut settings = locator_settings(&code, Limits::default());
    let log = Arc::clone(&seen);
    settings.progress = Some(Arc::new(move |done| log.lock().unwrap().push(done)));
    Joint::new(&plan_with(settings))
        .decode(&noisy(&code, 1, 18, 4).1, 18.into())
        .unwrap();
    let seen = seen.lock().unwrap();
    assert!(
        seen.iter().any(|done| (0.25..0.75).contains(done)),
        "{seen:?}"
    );
    assert_eq!(seen.last(), Some(&1.0));
}

#[test]
fn a_search_can_be_cancelled() {
    let code = frame_code();
    let token = Cancel::new();
    let mut settings = locator_settings(&code, Limits::default().max_work(1e9));
    let trigger = token.clone();
    settings.progress = Some(Arc::new(move |_| trigger.cancel()));
    settings.cancel = Some(token);
    let plan = plan_with(settings);
    let (_, words) = noisy(&code, 1, 21, 5);
    assert_eq!(
        Joint::new(&plan).decode(&words, 21.into()),
        Err(Error::Cancelled)
    );
}

#[test]
fn the_estimate_tells_a_certificate_from_a_search() {
    let code = frame_code();
    let plan = locator_plan(&code);
    let estimate = |count, radius| {
        Joint::new(&plan).estimated_seconds(&noisy(&code, count, radius, 6).1, radius)
    };
    assert!(estimate(2, 19).unwrap() < 1e-3);
    assert!(estimate(1, 19).unwrap() > 0.1);
    assert!(matches!(estimate(1, 25), Err(Error::TooCostly { .. })));
}

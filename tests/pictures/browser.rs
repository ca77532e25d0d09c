//! The page, as someone uses it.

use crate::chromium::Tab;
use crate::sorted;
use crate::systems::{HOSTILE, HOSTILE_GUARD, Raw, keep, sort};

const NO_COMPLAINTS: [&serde_json::Value; 0] = [];

#[test]
#[ignore = "needs Chromium"]
fn the_page_steps_back_and_forth_to_the_result() {
    let mut net = sort([3, 1, 2]).inspect().unwrap();
    let start = net.to_string();
    let mut tab = Tab::open("steps", &net.page());
    let last = net.interactions();
    let is_at =
        |tab: &mut Tab, step: u64| assert_eq!(tab.text("#position"), format!("Step {step} of {last}"));

    is_at(&mut tab, 0);
    assert_eq!(tab.text("#notation"), start.trim_end());
    let first_picture = tab.texts("#net title");

    tab.click("#forward");
    is_at(&mut tab, 1);
    assert!(tab.text("#fired .source").starts_with("Sort(r, rest) >< [x | xs]"));
    assert!(tab.text("#fired .place").contains("systems.rs:"));
    assert!(tab.texts("#rule title").contains(&"Part(x)".into()));
    assert!(tab.texts("#net title").contains(&"Part(3)".into()));

    tab.click("#back");
    is_at(&mut tab, 0);
    assert_eq!(tab.texts("#net title"), first_picture);
    assert_eq!(tab.text("#rule"), "");

    for (key, step) in [("ArrowLeft", 0), ("ArrowRight", 1), ("End", last), ("ArrowRight", last), ("Home", 0)]
    {
        tab.press(key);
        is_at(&mut tab, step);
    }

    tab.click("#slider");
    let middle = tab.evaluate("document.getElementById('slider').valueAsNumber").as_u64().unwrap();
    assert!(middle.abs_diff(last / 2) <= 1);
    is_at(&mut tab, middle);
    tab.press("ArrowRight");
    is_at(&mut tab, middle + 1);

    tab.click("#play");
    tab.wait_until("document.getElementById('play').textContent === 'Play'");
    is_at(&mut tab, last);
    assert_eq!(tab.text("#notation"), "r ~ [1, 2, 3]");
    assert_eq!(sorted(tab.texts("#net title")), ["Cons(1)", "Cons(2)", "Cons(3)", "Nil"]);
    assert_eq!(tab.complaints(), NO_COMPLAINTS);
}

#[test]
#[ignore = "needs Chromium"]
fn hostile_text_stays_text() {
    let mut tab = Tab::open("hostile", &keep(HOSTILE.map(Raw)).inspect().unwrap().page());
    for text in HOSTILE {
        tab.press("ArrowRight");
        assert!(tab.texts("#net title").contains(&format!("Cons({text})")), "{text}");
        assert!(tab.text("#notation").contains(text) && tab.text("#fired").contains(text), "{text}");
        assert!(tab.text("#fired .source").contains(HOSTILE_GUARD));
        assert_eq!(tab.texts("script, img").len(), 1);
    }
    assert!(tab.text("#profile table").contains(HOSTILE_GUARD));
    assert_eq!(tab.complaints(), NO_COMPLAINTS);
}

#[test]
#[ignore = "needs Chromium"]
fn a_faulty_page_would_be_noticed() {
    let page = "<script>console.error('one')</script><script>two()</script>";
    assert_eq!(Tab::open("faulty", page).complaints().len(), 2);
}

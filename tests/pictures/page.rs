//! What a page holds, as far as that shows without a browser.

use crate::svg::RED;
use crate::systems::{HOSTILE, Raw, endless, head, keep, knot, share, sort};

fn frames(page: &str) -> usize {
    page.matches("<template class=\"frame\"").count()
}

#[test]
fn a_page_has_a_frame_for_each_step_and_needs_no_other_file() {
    let mut net = sort([3, 1, 2]).inspect().unwrap();
    let page = net.page();
    assert_eq!(frames(&page) as u64, net.interactions() + 1);
    assert!(!page.contains("class=\"warning\"") && !page.contains("src=") && !page.contains("url("));
    assert_eq!(page.matches("href=").count(), page.matches("href=\"data:").count());
    assert_eq!(net.finish().unwrap(), [1, 2, 3]);
}

#[test]
fn a_long_run_is_cut_and_the_page_says_so() {
    let page = endless().inspect().unwrap().page();
    assert_eq!(frames(&page), 501);
    assert!(page.contains("The run is cut after 500 steps"));
}

#[test]
fn a_large_net_is_cut_and_the_page_says_so() {
    let page = sort(0..1000).max_interactions(2).inspect().unwrap().page();
    assert!(page.contains("Cut to 80 of 1003 agents") && page.contains("Each picture is cut to 80"));
    assert!(page.len() < 200_000, "{}", page.len());
}

#[test]
fn a_failed_run_shows_its_error() {
    for (page, error) in [
        (head([]).inspect().unwrap().page(), head([]).inspect().unwrap().finish().unwrap_err()),
        (knot().inspect().unwrap().page(), knot().inspect().unwrap().finish().unwrap_err()),
    ] {
        let message = error.to_string().replace('>', "&gt;").replace('<', "&lt;");
        assert!(page.contains(&format!("The run fails after 0 steps: {message}")), "{message}");
    }
}

#[test]
fn the_last_picture_marks_the_pair_whose_rule_failed() {
    let page = share(0).inspect().unwrap().page();
    assert!(page.contains("nobody to share with") && page.contains(RED));
    assert!(!share(3).inspect().unwrap().page().contains(RED));
}

#[test]
fn hostile_text_adds_no_markup() {
    let tags = |texts: [&'static str; HOSTILE.len()]| {
        let page = keep(texts.map(Raw)).inspect().unwrap().page();
        ['<', '>', '"'].map(|mark| page.matches(mark).count())
    };
    assert_eq!(tags(HOSTILE), tags(["harmless"; HOSTILE.len()]));
}

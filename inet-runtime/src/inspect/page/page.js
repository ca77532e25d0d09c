"use strict";
(() => {
  const MILLISECONDS_PER_STEP = 700;
  const element = (id) => document.getElementById(id);
  const frames = document.querySelectorAll("template.frame");
  const rules = document.querySelectorAll("template.rule");
  const last = frames.length - 1;
  let current = 0;
  let timer = null;

  function show(step) {
    current = Math.max(0, Math.min(last, step));
    const frame = frames[current];
    const parts = frame.content.cloneNode(true).children;
    ["net", "fired", "notation"].forEach((id, index) => element(id).replaceChildren(...parts[index].childNodes));
    const rule = rules[frame.dataset.rule];
    element("rule").replaceChildren(rule ? rule.content.cloneNode(true) : "");
    element("slider").value = current;
    element("position").textContent = `Step ${current} of ${last}`;
    element("back").disabled = current === 0;
    element("forward").disabled = current === last;
  }

  function pause() {
    clearInterval(timer);
    timer = null;
    element("play").textContent = "Play";
  }

  function playOrPause() {
    if (timer !== null) return pause();
    if (current === last) show(0);
    element("play").textContent = "Pause";
    timer = setInterval(() => {
      show(current + 1);
      if (current === last) pause();
    }, MILLISECONDS_PER_STEP);
  }

  function goTo(step) {
    pause();
    show(step);
  }

  const back = () => goTo(current - 1);
  const forward = () => goTo(current + 1);
  const fit = () => element("net").classList.toggle("fit", element("fit").checked);
  const keys = { ArrowLeft: back, ArrowRight: forward, Home: () => goTo(0), End: () => goTo(last), " ": playOrPause };

  element("back").addEventListener("click", back);
  element("forward").addEventListener("click", forward);
  element("play").addEventListener("click", playOrPause);
  element("fit").addEventListener("change", fit);
  element("slider").addEventListener("input", (event) => goTo(Number(event.target.value)));
  document.addEventListener("keydown", (event) => {
    // Space belongs to a focused button or checkbox, and keys with modifiers to the browser.
    const taken = event.key === " " && document.activeElement.matches("button:enabled, #fit");
    if (taken || event.altKey || event.ctrlKey || event.metaKey || !keys[event.key]) return;
    event.preventDefault();
    keys[event.key]();
  });

  fit();
  show(0);
})();

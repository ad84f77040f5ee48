// The fixed parts of the HTML page.

#ifndef CARDINAL_LIB_REPORT_FORMATS_HTMLASSETS_H
#define CARDINAL_LIB_REPORT_FORMATS_HTMLASSETS_H

namespace cardinal {

inline constexpr const char *HtmlStyle = R"css(
:root {
  color-scheme: light dark;
  --page: #fff; --ink: #1c2128; --faint: #626b76; --rule: #d4d9df;
  --panel: #f5f7f9; --here: #dbeafe; --accent: #1d5fd1;
  --good: #17692f; --good-wash: #e2f6e6;
  --bad: #b3202c; --bad-wash: #fde7e8;
  --open: #7c5400; --open-wash: #fdf3d3;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #14171c; --ink: #e2e7ee; --faint: #98a2ae; --rule: #363d47;
    --panel: #1b2027; --here: #1e3558; --accent: #79b0ff;
    --good: #72d68a; --good-wash: #16301e;
    --bad: #ff9198; --bad-wash: #3d1b1f;
    --open: #ecc660; --open-wash: #372d12;
  }
}
* { box-sizing: border-box; }
body {
  margin: 0; height: 100vh; display: flex; flex-direction: column;
  background: var(--page); color: var(--ink);
  font: 15px/1.45 system-ui, sans-serif; overflow-wrap: anywhere;
}
code, .finding, .note, #text, #state, h2 {
  font: 13px/1.55 ui-monospace, "DejaVu Sans Mono", monospace;
}
header {
  flex: none; max-height: 35vh; overflow: auto; padding: 12px 20px;
  border-bottom: 1px solid var(--rule);
}
h1 { margin: 0; font-size: 20px; color: var(--mood); }
h2 {
  position: sticky; top: 0; margin: 0; padding: 6px 20px; font-weight: bold;
  background: var(--panel); border-bottom: 1px solid var(--rule);
}
p { margin: 3px 0; }
.facts, .note, small { color: var(--faint); }
.good { --mood: var(--good); --wash: var(--good-wash); }
.bad { --mood: var(--bad); --wash: var(--bad-wash); }
.open { --mood: var(--open); --wash: var(--open-wash); }
.finding {
  padding: 2px 10px; background: var(--wash);
  border-left: 3px solid var(--mood);
}
.finding b { color: var(--mood); }
.finding button { padding: 0 8px; font-size: 11px; }
.badge {
  display: inline-block; align-self: center; margin: 1px 4px 1px 0;
  padding: 0 7px; border-radius: 9px; font-size: 11px; cursor: help;
  color: var(--mood); background: var(--wash);
}
main { flex: 1; min-height: 0; display: flex; }
article { flex: 3; min-width: 0; overflow: auto; }
.line { display: flex; flex-wrap: wrap; padding: 0 20px 0 64px; }
.line::before {
  content: attr(data-line); width: 52px; margin: 0 12px 0 -64px;
  text-align: right; font-size: 12px; line-height: 20px; color: var(--faint);
}
.line code { white-space: pre-wrap; max-width: 100%; margin-right: 24px; }
.line .finding { margin: 0 4px 2px 0; }
.line.here { background: var(--here); }
aside {
  flex: 2; min-width: 0; overflow: auto; padding: 12px 20px;
  background: var(--panel); border-left: 1px solid var(--rule);
}
button { font: inherit; padding: 2px 12px; }
#failure { width: 100%; margin-bottom: 10px; font: inherit; }
#position { width: 100%; margin: 10px 0 2px; }
#text { font-weight: bold; margin-bottom: 12px; }
.variable { margin: 8px 0; }
.variable.changed > b { color: var(--accent); }
.cells { display: flex; flex-wrap: wrap; gap: 4px 0; margin-top: 3px; }
.cell { min-width: 38px; margin-right: -1px; text-align: center; }
.cell small { display: block; padding: 0 4px; font-size: 10px; }
.cell span {
  display: block; padding: 3px 5px; background: var(--page);
  border: 1px solid var(--faint);
}
.cell.gap span { background: none; border-color: transparent; }
.cell.touched span { background: var(--here); font-weight: bold; }
.cell.outside span {
  color: var(--bad); background: var(--bad-wash); border: 1px dashed var(--bad);
}
@media (max-width: 800px) {
  main { flex-direction: column; }
  aside { border-left: none; border-top: 1px solid var(--rule); }
}
)css";

inline constexpr const char *HtmlStepper = R"html(
<nav aria-label="Steps of the failing run">
<button id="first">First</button> <button id="previous">Previous</button>
<button id="next">Next</button> <button id="last">Last</button>
<input id="position" type="range" min="0" aria-label="Step">
</nav>
<p id="count" class="facts"></p>
<p id="text" aria-live="polite"></p>
<div id="state"></div>
)html";

/// The source and the trace enter the document through `textContent` alone.
inline constexpr const char *HtmlScript = R"js(
"use strict";
const byId = (id) => document.getElementById(id);

function add(parent, tag, className, text) {
  const node = parent.appendChild(document.createElement(tag));
  node.className = className;
  node.textContent = text ?? "";
  return node;
}

function addCell(row, index, value, className) {
  const cell = add(row, "div", "cell " + className);
  add(cell, "small", "", index ?? "\u00a0");
  add(cell, "span", "", value);
}

function drawArray(box, array, touched) {
  add(box, "small", "", ` ${array.length} cell${array.length == 1 ? "" : "s"}`);
  const row = add(box, "div", "cells");
  if (touched < 0) addCell(row, touched, "\u00d7", "outside");
  if (array.first_index > 0) addCell(row, null, "\u2026", "gap");
  array.values.forEach((value, offset) => {
    const index = array.first_index + offset;
    addCell(row, index, value, index === touched ? "touched" : "");
  });
  if (array.first_index + array.values.length < array.length)
    addCell(row, null, "\u2026", "gap");
  if (touched >= array.length) addCell(row, touched, "\u00d7", "outside");
}

// Steps that are left out may have changed anything.
function variablesAfter(steps) {
  const variables = new Map();
  for (const step of steps) {
    if (step.skipped_before > 0) variables.clear();
    for (const variable of step.variables) variables.set(variable.name, variable);
  }
  return variables.values();
}

function drawState(steps) {
  byId("state").replaceChildren();
  for (const variable of variablesAfter(steps)) {
    const changed = steps.at(-1).variables.includes(variable);
    const box = add(byId("state"), "div", "variable" + (changed ? " changed" : ""));
    add(box, "b", "", variable.name);
    if ("length" in variable)
      drawArray(box, variable, changed ? variable.touched : undefined);
    else add(box, "span", "", " = " + variable.values.join(", "));
  }
}

function markLine(place) {
  document.querySelector(".here")?.classList.remove("here");
  const line = [...document.querySelectorAll("section")]
    .find((section) => section.dataset.file === place?.file)
    ?.querySelector(`[data-line="${place.line}"]`);
  line?.classList.add("here");
  line?.scrollIntoView({ block: "nearest" });
}

function startStepper(traces) {
  const slider = byId("position"), menu = byId("failure");
  let trace;
  const show = (wanted) => {
    const now = Math.min(Math.max(wanted, 0), trace.length - 1);
    const step = trace[now];
    slider.value = now;
    byId("count").textContent = `Step ${now + 1} of ${trace.length}` +
      (step.location ? `, line ${step.location.line}` : "") +
      (step.skipped_before ? `, after ${step.skipped_before} steps not shown` : "");
    byId("text").textContent = step.text;
    byId("text").className = step.kind === "violation" ? "finding bad" : "";
    byId("first").disabled = byId("previous").disabled = now === 0;
    byId("last").disabled = byId("next").disabled = now === trace.length - 1;
    drawState(trace.slice(0, now + 1));
    markLine(step.location);
  };
  const move = (by) => show(slider.valueAsNumber + by);
  const choose = (failure, step) => {
    menu.selectedIndex = Math.min(Math.max(failure, 0), traces.length - 1);
    trace = JSON.parse(traces[menu.selectedIndex].textContent);
    slider.max = trace.length - 1;
    show(step);
  };
  menu.onchange = () => choose(menu.selectedIndex, Infinity);
  for (const button of document.querySelectorAll("[data-failure]"))
    button.onclick = () => choose(Number(button.dataset.failure), Infinity);
  slider.oninput = () => move(0);
  byId("first").onclick = () => show(0);
  byId("previous").onclick = () => move(-1);
  byId("next").onclick = () => move(1);
  byId("last").onclick = () => show(Infinity);
  document.onkeydown = (event) => {
    const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (by && event.target !== slider && event.target !== menu) move(by);
  };
  const wanted = new URLSearchParams(location.hash.slice(1));
  const index = (name) => (parseInt(wanted.get(name), 10) || 1) - 1;
  choose(index("failure"), index("step"));
}

document.querySelector("article .finding")?.scrollIntoView({ block: "center" });
if (byId("failure")) startStepper(document.querySelectorAll("script.trace"));
)js";

} // namespace cardinal

#endif

"use strict";
const byId = (id) => document.getElementById(id);
const drive = JSON.parse(byId("data").textContent);
const rows = [...document.querySelectorAll("tr[data-rule]")];
const slider = byId("position");
const last = drive.gap.length - 1;
const TIMES_REAL = 4;
const TICK_MS = 40;

const travelled = [0];
drive.speed.forEach((speed, step) => travelled.push(travelled[step] + speed * drive.dt));
const reach = Math.max(70, ...drive.gap, ...drive.target) + 20;
byId("scene").setAttribute("viewBox", `-10 -4 ${reach} 13`);
slider.max = last;

function show(position) {
  const step = Math.min(Math.floor(position), last - 1);
  const at = (values) => values[step] + (position - step) * (values[step + 1] - values[step]);
  const gap = at(drive.gap);
  byId("leader").setAttribute("x", gap);
  byId("lead-speed").setAttribute("x", Math.max(gap + 2.2, 8));
  byId("target").setAttribute("x", at(drive.target) - 0.25);
  byId("target-label").setAttribute("x", at(drive.target));
  byId("markings").setAttribute("stroke-dashoffset", at(travelled));
  byId("speed").textContent = `${at(drive.speed).toFixed(1)} m/s`;
  byId("lead-speed").textContent = `${at(drive.leadSpeed).toFixed(1)} m/s`;
  byId("readout").textContent = `${(position * drive.dt).toFixed(1)} s, gap ${gap.toFixed(1)} m, `
    + `command ${drive.command[step].toFixed(2)} m/s²`;
  const strengths = rows.map((row) => {
    const firing = drive.firing[step][row.dataset.rule - 1];
    row.querySelector("meter").value = firing;
    return firing * row.dataset.weight;
  });
  const most = Math.max(...strengths);
  rows.forEach((row, i) => row.classList.toggle("strongest", most > 0 && strengths[i] === most));
}

let playing;
function play(on) {
  playing = on;
  byId("play").textContent = on ? "Pause" : "Play";
}
byId("play").addEventListener("click", () => play(!playing));
slider.addEventListener("input", () => {
  play(false);
  show(slider.valueAsNumber);
});
setInterval(() => {
  if (!playing) return;
  slider.value = (slider.valueAsNumber + (TIMES_REAL * TICK_MS) / 1000 / drive.dt) % last;
  show(slider.valueAsNumber);
}, TICK_MS);
play(!matchMedia("(prefers-reduced-motion: reduce)").matches);
show(0);

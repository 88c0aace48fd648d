// Follows the rig's stream for the chosen drive, and hands its events to the panels.
import { call, drivePath, events, get } from "./api.js";
import { Controls } from "./controls.js";
import { byId, fixed, setText } from "./dom.js";
import { DriveList, showSummary, showWhy } from "./drives.js";
import { Findings } from "./findings.js";
import { Parameters } from "./parameters.js";
import { Scope } from "./scope.js";
import { showWords } from "./words.js";

const RETRY_MS = 2000;
/** Someone who runs down the list by keyboard opens no stream for each drive on the way. */
const SETTLE_MS = 150;

const theme = document.documentElement.classList;
theme.toggle("dark", localStorage.theme ? localStorage.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches);
const scope = new Scope();
const list = new DriveList((name) => follow(name, 1));
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
let following;

function showConnection(text, lost) {
  setText(byId("connection"), text, lost ? "error" : "good");
  document.body.classList.toggle("lost", lost);
}

async function watch(wanted, wantedAxis, signal) {
  // The twin may have been started again with another rig.
  const drives = await get("/drives");
  const { name, axes } = drives.find((drive) => drive.name === wanted) ?? drives[0];
  const axis = wantedAxis <= axes.length ? wantedAxis : 1;
  const [model, clock] = await Promise.all([get(`${drivePath(name)}/model`), get("/clock")]);
  if (signal.aborted) return;
  byId("axis").onchange = (event) => follow(name, Number(event.target.value));
  const [findings, parameters] = [new Findings(name), new Parameters(name, signal)];
  let controls;
  scope.reset(name);
  byId("advance").hidden = clock.mode !== "manual";
  for await (const arrived of events(axis > 1 ? { drive: name, axis } : { drive: name }, signal)) {
    for (const event of arrived) {
      scope.take(event);
      findings.take(event);
    }
    // A slow browser draws only the newest.
    const event = arrived.at(-1);
    const drive = event.drives.find((one) => one.name === name);
    showConnection("Live", false);
    setText(byId("clock"), `${fixed(event.time_s, 1)} s on the ${clock.mode} clock`);
    if (document.hidden) continue;
    list.show(event.drives, name);
    showSummary(drive, axis, model);
    showWhy(event.why, drive.axes.length > 0);
    showWords(event.words, Boolean(drive.axes[axis - 1]?.fault));
    (controls ??= new Controls(drive, axis, model, event)).show(event);
    findings.show();
    scope.show();
    parameters.refresh();
  }
}

async function follow(name, axis) {
  const before = following;
  before?.abort();
  const { signal } = (following = new AbortController());
  if (before) await pause(SETTLE_MS);
  while (!signal.aborted) {
    let reason = "";
    try {
      await watch(name, axis, signal);
    } catch (error) {
      reason = error instanceof TypeError ? "" : error.message;
    }
    if (signal.aborted) return;
    showConnection(reason || "The twin has stopped. Waiting for it to start again.", true);
    await pause(RETRY_MS);
  }
}

byId("advance").onclick = () => call("POST", "/clock/advance", { seconds: 1 });
byId("theme").onclick = () => {
  localStorage.theme = theme.toggle("dark") ? "dark" : "light";
  scope.rebuild();
};
addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target.matches("input:not([type=checkbox]), select")) return;
  event.preventDefault();
  byId("search").focus();
});
follow(undefined, 1);

// The findings, newest first. Each opens to the traffic around it.
import { call } from "./api.js";
import { byId, fixed, make, setText } from "./dom.js";

const MOST_SHOWN = 200;

async function showTrace(list, number) {
  const frames = await call("GET", `/findings/${number}/trace`);
  if (!frames) return;
  const rows = frames.map(({ time_s: time, from, text }) =>
    make("li", {}, make("span", { class: "quiet" }, fixed(time, 3)), make("span", { class: from === "drive" ? "good" : "info" }, from), make("span", {}, text)));
  rows.splice(frames.filter((frame) => frame.before).length, 0,
    make("li", { class: "moment" }, frames.length > 0 ? "the finding" : "The bus was silent."));
  list.replaceChildren(...rows);
}

export class Findings {
  /** A stream starts with all findings, so each has a list of its own. */
  constructor(drive) {
    Object.assign(this, { drive, all: [], rows: new Map(), changed: true });
    byId("finding-list").replaceChildren();
    byId("all-findings").onchange = () => (this.changed = true);
  }

  take(event) {
    for (const finding of event.findings) this.all.push({ ...finding, number: this.all.length });
    event.counts?.forEach((count, number) => (this.all[number].count = count));
    event.severities?.forEach((severity, number) => (this.all[number].severity = severity));
    this.changed ||= event.findings.length > 0 || Boolean(event.counts);
  }

  makeRow({ number, message }) {
    const [title, when, trace] = [make("b"), make("span", { class: "quiet" }), make("ol", { class: "trace" })];
    const node = make("details", {}, make("summary", {}, title, when, make("p", {}, message)), trace);
    node.ontoggle = () => node.open && showTrace(trace, number);
    return { node, title, when };
  }

  show() {
    if (!this.changed) return;
    this.changed = false;
    const ofAll = byId("all-findings").checked;
    const wanted = new Set(this.all.filter((finding) => ofAll || finding.drive === this.drive).slice(-MOST_SHOWN));
    for (const [finding, row] of this.rows) {
      if (!wanted.has(finding) && this.rows.delete(finding)) row.node.remove();
    }
    let older = null;
    for (const finding of wanted) {
      if (!this.rows.has(finding)) this.rows.set(finding, this.makeRow(finding));
      const { node, title, when } = this.rows.get(finding);
      setText(title, `${finding.severity} ${finding.id} `, finding.severity);
      if (!node.isConnected) byId("finding-list").insertBefore(node, older);
      setText(when, `${ofAll ? finding.drive : ""} at ${fixed(finding.time_s, 3)} s${finding.count > 1 ? `, ${finding.count} times` : ""}`);
      older = node;
    }
  }
}

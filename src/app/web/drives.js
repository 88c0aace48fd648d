// Every drive at a glance, and the chosen one in large.
import { AxisDrawing } from "./axis.js";
import { byId, fixed, make, redraw, setText } from "./dom.js";

const BUSES = { canopen: "CANopen", ethercat: "EtherCAT", profibus: "PROFIBUS DP", profinet: "PROFINET", modbus: "Modbus" };

const toneOf = (axis) => (axis.fault !== null ? "error" : axis.enabled ? "good" : "");
const busStateOf = (drive) => (drive.connected ? [drive.bus_state, ""] : ["Cable pulled", "error"]);
const motionOf = (axis) => [
  `${fixed(axis.position_rev, 3)} rev`, `${fixed(axis.speed_rpm, 0)} rpm`, `${fixed(axis.torque_nm, 2)} Nm`];

class Card {
  constructor(name, choose) {
    this.name = name;
    const cells = (count) => Array.from({ length: count }, () => make("span"));
    [this.state, this.bus, this.mode, ...this.motion] = cells(6);
    this.fault = make("span", { class: "error" });
    this.drawing = new AxisDrawing(false);
    this.node = make("button", { class: "drive" }, make("span", {}, make("b", {}, name), this.state),
      make("span", { class: "quiet" }, this.bus, this.mode), make("span", {}, ...this.motion), this.drawing.node, this.fault);
    this.node.onclick = () => choose(name);
  }

  show(drive, chosen) {
    const axis = drive.axes.find((one) => one.fault !== null) ?? drive;
    this.node.setAttribute("aria-current", chosen);
    // Tab stops at one card, and the arrow keys go on from there.
    this.node.tabIndex = chosen ? 0 : -1;
    setText(this.state, drive.axes.length > 0 ? axis.state : "", toneOf(axis));
    setText(this.bus, ...busStateOf(drive));
    setText(this.mode, axis.mode ?? "");
    setText(this.fault, axis.fault === null ? "" : `${axis.fault} ${axis.fault_text}`);
    this.drawing.node.toggleAttribute("hidden", drive.axes.length === 0);
    if (drive.axes.length === 0) return;
    motionOf(axis).forEach((text, i) => setText(this.motion[i], text));
    this.drawing.show(axis);
  }
}

export class DriveList {
  cards = [];

  constructor(choose) {
    this.choose = choose;
    byId("drives").parentNode.onkeydown = (event) => {
      const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (!step) return;
      event.preventDefault();
      const shown = this.cards.filter((card) => !card.node.hidden);
      const next = shown[shown.findIndex((card) => card.node === event.target) + step];
      next?.node.focus();
      next?.node.click();
    };
  }

  show(drives, chosen) {
    redraw(byId("drives"), drives.map((drive) => drive.name), (names) => {
      this.cards = names.map((name) => new Card(name, this.choose));
      return this.cards.map((card) => card.node);
    });
    byId("drive-filter").hidden = drives.length < 6;
    const wanted = byId("drive-filter").value.toLowerCase();
    this.cards.forEach((card, i) => {
      card.show(drives[i], card.name === chosen);
      card.node.hidden = !`${card.node.textContent} ${drives[i].model}`.toLowerCase().includes(wanted);
    });
  }
}

const drawing = new AxisDrawing(true);
byId("drawing").append(drawing.node);

const describe = (name, text, tone = "") => make("div", {}, make("dt", {}, name), make("dd", { class: tone }, text));

export function showSummary(drive, axisNumber, model) {
  const axis = drive.axes[axisNumber - 1];
  setText(byId("name"), drive.name);
  setText(byId("product"), `${model.vendor} ${model.product}`);
  byId("panel").hidden = drive.panel === null;
  setText(byId("display"), drive.panel ?? "");
  byId("axis-choice").hidden = drive.axes.length < 2;
  redraw(byId("axis"), [drive.name, drive.axes.length], () => drive.axes.map((_, i) => make("option", {}, String(i + 1))));
  const place = drive.ethercat ? `position ${drive.ethercat.position}` : (drive.profinet?.ip ?? `address ${drive.address}`);
  const tiles = [[`${BUSES[drive.bus]}, ${place}`, ...busStateOf(drive)]];
  if (axis) {
    const [position, speed, torque] = motionOf(axis);
    tiles.push(["State", axis.state, toneOf(axis)], ["Mode", axis.mode ?? "none"],
      ["Position", position], ["Speed", speed], ["Torque", torque]);
    drawing.show(axis);
  }
  redraw(byId("tiles"), tiles, () => tiles.map((tile) => describe(...tile)));
  redraw(byId("outputs"), drive.outputs, () => Object.entries(drive.outputs).map(([name, value]) => describe(name, String(value))));
  byId("outputs").parentNode.hidden = Object.keys(drive.outputs).length === 0;
  byId("drawing").hidden = byId("scope").hidden = !axis;
  byId("fault").hidden = !axis?.fault;
  if (!axis?.fault) return;
  const remedy = model.alarms.find((alarm) => alarm.code === axis.fault)?.remedy ?? "";
  setText(byId("fault"), `Fault ${axis.fault}: ${axis.fault_text}. ${remedy}`);
}

/** One line on why the axis stands or falls short. It stands out only where the master has asked for motion. */
export function showWhy(why, hasAxis) {
  byId("why").hidden = !hasAxis;
  const isHeld = why.asked && why.effect !== null && why.effect !== "rests";
  setText(byId("why"), isHeld ? why.message : why.summary, isHeld ? "warning" : "quiet");
}

// Jobs and results in words.

import { h } from "./dom.js";

export const words = (name) => (name ?? "").replaceAll("_", " ");
export const heading = (name) => words(name).replace(/^./, (first) => first.toUpperCase());
export const count = (n, noun) => `${n} ${noun}${n === 1 ? "" : "s"}`;
export const isUnfinished = (job) => job.state === "queued" || job.state === "running";

export function when(time) {
  const shown = new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  return h("time", { datetime: time }, shown);
}

/** A job that ran to its end without finding a capacity must not look like a success. */
export function badge({ state, headline }) {
  const status = headline?.status ?? "ok";
  if (status === "ok") return h("span", { class: `badge ${state}` }, heading(state));
  return h("span", { class: "badge failed" }, status === "invalid" ? "Invalid" : "No capacity");
}

export const OUTCOME_HEADINGS = ["State", "FE capacity (kN)", "Outcome"];

export function outcomeCells(job) {
  const { V_fe, failure_mode, status, message } = job.headline ?? {};
  const capacity = V_fe == null ? "" : V_fe >= 10 ? V_fe.toFixed(1) : V_fe.toPrecision(3);
  const outcome = job.error ?? (status === "ok" ? heading(failure_mode) : message || heading(status));
  return [h("td", {}, badge(job)), h("td", { class: "num capacity" }, capacity), h("td", { class: "outcome" }, outcome,
    job.warnings?.map((each) => h("p", { class: "remark" }, each)))];
}

// Uploading a table of members, and following its rows.

import { api, poll } from "./api.js";
import { action, button, fill, go, h, redraw, setMarkup, setTitle, table } from "./dom.js";
import { showPages } from "./jobs.js";
import { badge, count, OUTCOME_HEADINGS, outcomeCells, when, words } from "./words.js";

export async function showTables(view, signal) {
  setTitle("Tables");
  const list = h("div");
  fill(view, h("section", { class: "card page" },
    h("h1", {}, "Tables"),
    h("p", {}, "One member in each row of a CSV or XLSX file, with the form's keys or the field's usual names as the header. ",
      "Units may stand in the header, as in ", h("code", {}, "d [cm]"), ". ",
      h("a", { href: "/page/example.csv", download: true }, "Download an example"), "."),
    uploadForm(), list));
  await showPages(list, signal, "batches", (batches) => batches.length > 0 &&
    table("Tables", ["Table", "State", "Rows finished", "Submitted"], batches.map((batch) => h("tr", {},
      h("th", { scope: "row" }, h("a", { href: `/tables/${batch.id}` }, batch.name)),
      h("td", {}, badge(batch)),
      h("td", { class: "num" }, `${batch.total - batch.unfinished} of ${batch.total}`),
      h("td", { class: "muted" }, when(batch.created))))));
}

function uploadForm() {
  const refusal = h("p", { class: "error", id: "upload-error", role: "alert" });
  const file = h("input", { type: "file", name: "table", required: true, accept: ".csv,.tsv,.txt,.xlsx", "aria-describedby": refusal.id });
  const marks = { "": "as the table shows", point: "point", comma: "comma" };
  const kinds = ["", "beam", "slab", "column", "hollow_column"];
  const lines = (label, name, placeholder) => h("label", {}, label, h("textarea", { name, placeholder, rows: 2 }));
  async function upload({ target }) {
    try {
      go(`/tables/${(await api("/api/batches", { body: new FormData(target) })).id}`);
    } catch (error) {
      refusal.textContent = error.message;
    }
  }
  return h("form", { class: "upload", onsubmit: action(upload) },
    h("div", { class: "actions" },
      h("label", { class: "grow" }, h("span", { class: "unseen" }, "Table"), file),
      h("label", {}, h("span", { class: "unseen" }, "Type of member"), h("select", { name: "type" },
        kinds.map((value) => h("option", { value }, value ? `All ${words(value)}s` : "Type as in the table")))),
      h("label", {}, h("input", { type: "checkbox", name: "formulas_only", value: "true" }), " Formulas only"),
      h("button", { class: "primary" }, "Run the table")),
    h("details", {}, h("summary", {}, "How to read the file"),
      h("div", { class: "actions options" },
        h("label", {}, "Sheet", h("input", { name: "sheet", placeholder: "found by itself" })),
        h("label", {}, "Encoding", h("input", { name: "encoding", placeholder: "found by itself" })),
        h("label", {}, "Decimal mark", h("select", { name: "decimal" },
          Object.entries(marks).map(([value, label]) => h("option", { value }, label))))),
      h("div", { class: "actions options" },
        lines("Values for rows without one (--set)", "set", "fy=500\ndg=20"),
        lines("A key's column (--column)", "column", "b=Breite\nrho_l [%]=rho"),
        lines("Columns to leave unread (--ignore)", "ignore", "one header on each line"))),
    refusal);
}

export async function showTable(view, signal, id) {
  const [toolbar, head, rows, results] = [h("div", { class: "toolbar" }), h("div"), h("div"), h("div")];
  await poll(signal, async () => {
    const batch = await api(`/api/batches/${id}`, { signal });
    if (!toolbar.isConnected) fill(view, h("section", { class: "card page broad" }, toolbar, head, rows, results));
    setTitle(batch.name);
    redraw(toolbar, batch.unfinished, () => tableToolbar(batch));
    redraw(head, id, () => [
      h("p", { class: "kicker" }, batch.formulas_only ? "Table, formulas only" : "Table"),
      h("h1", {}, batch.name),
      batch.warnings.length > 0 && h("ul", { class: "warnings" }, batch.warnings.map((each) => h("li", {}, each))),
      batch.columns.length > 0 && columnUses(batch),
    ]);
    redraw(rows, batch.rows, () => table("Rows", ["Row", "Member", ...OUTCOME_HEADINGS], batch.rows.map((row) => h("tr", {},
      h("td", { class: "num muted" }, row.number),
      h("th", { scope: "row" }, row.job ? h("a", { href: `/jobs/${row.job}` }, row.name || `Row ${row.number}`) : row.name),
      outcomeCells(row)))));
    if (batch.unfinished) return 700;
    setMarkup(results, (await api(`/page/tables/${id}`, { signal })).markup);
  });
}

function columnUses({ columns, unused }) {
  return h("details", { class: "column-uses", open: columns.some((each) => each.key !== each.title) },
    h("summary", {}, "How the columns were read", unused.length > 0 && ` (not used: ${unused.join(", ")})`),
    table("Columns", ["Column", "Read as", "Unit", "Note"], columns.map((each) => h("tr", {},
      h("th", { scope: "row" }, each.title),
      h("td", {}, each.key ? h("code", {}, each.key) : "not used"),
      h("td", {}, each.unit),
      h("td", { class: "outcome" }, each.note)))));
}

function tableToolbar(batch) {
  const path = `/api/batches/${batch.id}`;
  const finished = batch.total - batch.unfinished;
  async function remove() {
    if (!confirm("Delete this table and all its results for good?")) return;
    await api(path, { method: "DELETE" });
    go("/tables");
  }
  return [
    h("div", { class: "state" }, badge(batch),
      batch.unfinished > 0 && h("progress", { value: finished, max: batch.total, "aria-label": "Rows finished" }),
      h("span", { class: "muted" }, `${finished} of ${count(batch.total, "row")}`)),
    h("div", { class: "actions" }, batch.unfinished
      ? button("Cancel the rest", () => api(`${path}/cancel`, { method: "POST" }))
      : [h("a", { class: "button primary", href: `${path}/files/results.csv`, download: true }, "Download results.csv"),
        button("Delete", remove, { class: "danger" })]),
  ];
}

// The dialog in which a rubric is changed. It says what saving will do to the marks.

import { act, numberIn, question, round, total } from "./store.js";
import { $, count, draw, element } from "./view.js";

const MOST_ITEMS = 9;

function addRow({ id, points, text }) {
  const worth = element("input", { value: points, inputmode: "decimal", "aria-label": "Points" });
  const remove = element("button", { "aria-label": "Remove this item" }, "✕");
  const row = element("div", { "data-id": id }, worth, element("input", { value: text, "aria-label": "Item" }), remove);
  remove.onclick = () => (row.remove(), preview());
  $("rows").append(row);
  return row;
}

function show(items) {
  $("rows").replaceChildren();
  items.forEach(addRow);
  preview();
}

const typed = () => [...$("rows").children].map(({ dataset, children: [worth, text] }) => (
  { id: dataset.id, points: numberIn(worth.value), text: text.value.trim() }
));

function preview() {
  const [q, items] = [question(), typed()];
  $("add").disabled = items.length >= MOST_ITEMS;
  $("apply").disabled = items.some((item) => !Number.isFinite(item.points) || !item.text);
  const sum = round(items.reduce((sum, item) => sum + Math.max(item.points, 0), 0));
  const moved = q.answers.filter((a) => total(a.mark, items, q.points) !== a.score).length;
  const outside = q.answers.filter((a) => a.mark && !a.mark.ticks).length;
  $("effect").textContent = $("apply").disabled ? "Each item needs a number and some words." : [
    items.length && sum !== q.points && `The items add up to ${sum}, and the question is worth ${q.points}.`,
    `${count(moved, "mark")} will change.`,
    outside && `${count(outside, "mark")} set in Formgrader will stay.`,
  ].filter(Boolean).join(" ");
}

// An item keeps its ticks if its words are the same, or else if it stands in the same place.
function lessonItems({ items, lessonItems }) {
  const fits = items.length === lessonItems.length;
  const free = items.filter((item) => !lessonItems.some(({ id, text }) => id === item.id || text === item.text));
  return lessonItems.map((item, k) => {
    const twin = items.find(({ id }) => id === item.id) ?? items.find(({ text }) => text === item.text);
    return { ...item, id: (twin ?? (fits && free.includes(items[k]) ? items[k] : item)).id };
  });
}

export function edit() {
  $("adopt").hidden = !question().lessonItems.length;
  show(question().items);
  $("editor").showModal();
}

$("rows").oninput = preview;
$("rows").onkeydown = (event) => {
  if (event.key !== "Enter" || event.isComposing || !event.target.matches("input")) return;
  event.preventDefault();
  event.stopPropagation();
  $("apply").click();
};
$("add").onclick = () => {
  addRow({ id: crypto.randomUUID(), points: 1, text: "" }).children[1].focus();
  preview();
};
$("adopt").onclick = () => show(lessonItems(question()));
$("cancel").onclick = () => $("editor").close();
$("apply").onclick = () => {
  act([{ field: "items", was: question().items, now: typed() }]);
  $("editor").close();
  draw();
};

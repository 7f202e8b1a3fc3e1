// What the keys and the buttons do.

import { edit } from "./editor.js";
import { link, queue } from "./link.js";
import {
  act, bank, change, fetchTexts, forget, numberIn, paragraphs, pile, piles, question, refresh,
  revisit, reword, round, store, texts, ticked, undo, visit, waits,
} from "./store.js";
import { $, BANK_KEYS, draw, fitAll, showMore } from "./view.js";

const POLL = 4000; // milliseconds between looks at what Formgrader, other tabs and grading did
const PAUSE = 500; // in typing, after which a comment is saved
const inField = () => document.activeElement.matches("input, textarea");
const busy = () => inField() || $("editor").open;
let typing, stale;

async function update() {
  draw();
  if (question() && (await fetchTexts())) draw();
}

const sync = () => refresh(busy).then(update);

function setMark(ticks, adjust) {
  const mark = ticks && { ticks: [...ticks].sort(), adjust: round(adjust) };
  act(pile().map((a) => change(a, "mark", mark)));
}

function setScore(score, ticks = pile()[0].mark?.ticks ?? []) {
  const { items, points } = question();
  setMark(ticks, Math.min(Math.max(score, 0), points) - ticked(ticks, items));
}

function tick({ id }) {
  const { ticks = [], adjust = 0 } = pile()[0].mark ?? {};
  setMark(ticks.includes(id) ? ticks.filter((other) => other !== id) : [...ticks, id], adjust);
}

function keep() {
  const [{ doubt, mark, score }] = pile();
  if (score > question().points) setScore(score);
  else if (doubt) act(pile().map((a) => change(a, "mark", mark)));
}

function digit(key) {
  const { items } = question();
  if (items[key - 1]) return tick(items[key - 1]);
  if (items.length) return key === "0" && setScore(0, []);
  $("score").focus();
  $("score").value = key;
  saveScore();
}

function saveScore() {
  const [score, most] = [numberIn($("score").value), question().points];
  const valid = score >= 0 && score <= most;
  $("score").setCustomValidity(valid || !$("score").value ? "" : `Type a number from 0 to ${most}.`);
  if (valid && score !== pile()[0].score) setScore(score);
}

function setComment(text) {
  act(pile().filter((a) => a.comment !== text).map((a) => change(a, "comment", text)));
}

function saveComment() {
  if (typing) setComment($("comment").value.trim());
  typing = clearTimeout(typing);
}

function reuse(k) {
  const [[text] = [], now] = [bank()[k], paragraphs(pile()[0].comment)];
  if (text) setComment((now.includes(text) ? now.filter((p) => p !== text) : [...now, text]).join("\n\n"));
}

function rewordEverywhere(k) {
  const [old] = bank()[k];
  const text = prompt("Reword this comment for everyone who has it:", old)?.trim();
  if (!text) return;
  const having = question().answers.filter((a) => paragraphs(a.comment).includes(old));
  reword(old, text);
  act(having.map((a) => change(a, "comment", paragraphs(a.comment).map((p) => (p === old ? text : p)).join("\n\n"))));
}

const place = (all) => all.findIndex((members) => members.some((a) => a.id === store.id));

function step(by) {
  const all = piles();
  visit(all.at((place(all) + by) % all.length));
}

function turn(by) {
  const { questions } = store;
  revisit({ name: questions.at((questions.indexOf(question()) + by) % questions.length).name });
}

// Onward through this question, then through the later ones, then those that were skipped.
function next() {
  const [all, at] = [piles(), store.questions.indexOf(question())];
  const others = [...store.questions.slice(at + 1), ...store.questions.slice(0, at)];
  const here = [...all.slice(place(all) + 1), ...all.slice(0, place(all))].find(([a]) => waits(a));
  const elsewhere = others.find((q) => q.answers.some(waits));
  if (here) visit(here);
  else if (elsewhere) revisit({ name: elsewhere.name });
  else store.notice = waits(pile()[0]) ? "This is the last answer to mark."
    : `All marked. Next: autograder feedback ${store.lesson}`;
}

const page = (by) => $("answer").scrollBy(0, by * 0.85 * $("answer").clientHeight);
const MOVES = {
  Enter: () => store.refusal || next(),
  Escape: () => (store.refusal = ""),
  ArrowRight: () => step(1),
  ArrowLeft: () => step(-1),
  ArrowDown: () => page(1),
  ArrowUp: () => page(-1),
  "]": () => turn(1),
  "[": () => turn(-1),
  n: () => ((store.names = !store.names), (stale = true), link.changed()),
  "?": () => $("help").showModal(),
};
const EDITS = {
  a: () => setScore(question().points, question().items.filter((i) => i.points > 0).map((i) => i.id)),
  "+": () => setScore(pile()[0].score + 0.5),
  "=": () => EDITS["+"](),
  "-": () => setScore(pile()[0].score - 0.5),
  s: () => $("score").select(),
  x: () => setMark(null),
  k: keep,
  c: () => $("comment").focus(),
  z: undo,
  m: edit,
  ...Object.fromEntries([..."0123456789"].map((key) => [key, () => digit(key)])),
  ...Object.fromEntries([...BANK_KEYS].map((key, k) => [key, () => reuse(k)])),
};

// Nothing is marked unseen, while it could not be saved, or by keys typed ahead of a refusal.
const editable = () => !link.trouble && !store.refusal && (pile()[0]?.blank || texts.get(pile()[0]?.digest));

function press(key) {
  if (MOVES[key]) MOVES[key]();
  else if (editable()) EDITS[key]();
  update();
}

function keyInField(event) {
  const ends = event.key === "Escape" || (event.key === "Enter" && !event.shiftKey);
  if (!ends || (event.key === "Enter" && !event.target.reportValidity())) return;
  event.preventDefault();
  event.target.blur();
  if (event.key === "Enter" && event.target === $("score")) press("Enter");
}

addEventListener("keydown", (event) => {
  const command = event.metaKey || ((event.ctrlKey || event.altKey) && !event.getModifierState("AltGraph"));
  if (command || event.isComposing || !question() || document.querySelector("dialog[open]")) return;
  if (event.target === $("score") && /^[a-z[\]]$/.test(event.key)) $("score").blur();
  if (inField()) return keyInField(event);
  if (event.key === "Enter" && event.target.matches("button, a, summary")) return;
  // On French and Czech keyboards the top row gives digits only with Shift.
  const row = !event.shiftKey && /^Digit(\d)$/.exec(event.code)?.[1];
  const key = row || (event.key.length === 1 ? event.key.toLowerCase() : event.key);
  if (!(key in MOVES || key in EDITS)) return;
  event.preventDefault();
  if (key in MOVES || !event.repeat) press(key);
});

addEventListener("click", (event) => {
  if (event.target.closest("#help, #zoom")) return event.target.closest("dialog").close();
  if (event.target.matches("main img")) {
    $("zoom").replaceChildren(event.target.cloneNode());
    return $("zoom").showModal();
  }
  const target = event.target.closest("button, [data-answer]");
  if (!target || target.closest("dialog")) return;
  const { key, question: name, answer: id, reuse: used, reword: worded } = target.dataset;
  if (event.detail) target.blur(); // after a click, Enter should move on and not click again
  if (key) return press(key);
  if (name || id) revisit({ name: name ?? question().name, id });
  if (used && editable()) reuse(+used);
  if (worded && editable()) rewordEverywhere(+worded);
  update();
});

$("score").oninput = () => (saveScore(), draw());
$("score").onblur = () => ($("score").setCustomValidity(""), draw());
$("comment").oninput = () => {
  clearTimeout(typing);
  typing = setTimeout(() => (saveComment(), draw()), PAUSE);
};
$("comment").onblur = () => (saveComment(), draw());
$("answer").onscroll = showMore;
$("answer").addEventListener("load", fitAll, true);
addEventListener("resize", fitAll);
addEventListener("beforeunload", (event) => (saveComment(), queue.length && event.preventDefault()));

link.changed = () => {
  draw();
  if (stale && !queue.length) sync().then(() => (stale = false));
};
link.refused = (action, why) => {
  const lost = typing ? $("comment").value : action.changes.find((c) => c.field === "comment")?.now;
  typing = clearTimeout(typing);
  document.activeElement.blur();
  forget(action);
  revisit(action);
  const where = `${question().title}, answer ${place(piles()) + 1}`;
  const line = `${where}: ${why} Your change was not saved.${lost ? ` You wrote: ${lost}` : ""}\n`;
  if (!store.refusal.includes(line)) store.refusal += line;
  stale = true;
};
$("editor").onclose = () => ((stale = true), document.activeElement.blur(), link.changed());

addEventListener("focus", sync);
setInterval(() => document.hidden || sync(), POLL);
sync();

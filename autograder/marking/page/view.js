// Draws the store. Only HTML that the server has sanitised goes through innerHTML.

import { link, queue } from "./link.js";
import { bank, paragraphs, pile, piles, question, round, store, texts, waits } from "./store.js";

export const BANK_KEYS = "qwertyuiop";
export const $ = (id) => document.getElementById(id);
export const count = (n, noun) => `${n} ${noun}${n === 1 ? "" : "s"}`;
const signed = (x) => (x < 0 ? "−" : "+") + round(Math.abs(x), 2);
const drawn = new WeakMap();

export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

// Left alone when unchanged, so that a selection, a scroll and a click under way all survive.
function setHtml(target, html) {
  if (drawn.get(target) === html) return false;
  drawn.set(target, (target.innerHTML = html));
  return true;
}

const fill = (id, children) => setHtml($(id), children.map((child) => child.outerHTML).join(""));

function say(id, text, target = $(id)) {
  $(id).hidden = !text;
  target.textContent = text;
}

// A long answer gets smaller type and pictures before it gets a scroll bar.
function fit(pane, sizes) {
  pane.scrollTop = 0;
  for (const size of sizes) {
    pane.style.fontSize = `${size}px`;
    pane.style.setProperty("--picture", `${50 * (size - 11)}px`);
    if (pane.scrollHeight <= pane.clientHeight) break;
  }
}

export function fitAll() {
  fit($("answer"), [18, 17, 16, 15, 14, 13]);
  fit($("reference"), [15, 14, 13]);
  fit($("tools"), [14, 13, 12]);
  showMore();
}

export function showMore() {
  const { scrollTop, clientHeight, scrollHeight } = $("answer");
  $("paper").classList.toggle("long", scrollTop + clientHeight < scrollHeight - 2);
}

function drawHeader() {
  $("lesson").textContent = store.lesson;
  document.title = `Marking ${store.lesson}`;
  fill("questions", store.questions.map((q, k) => {
    const left = q.answers.filter(waits).length;
    const attributes = { "data-question": q.name, "aria-current": q === question(), title: q.title };
    const progress = element("progress", { max: q.answers.length || 1, value: q.answers.length - left });
    return element("button", attributes, `Question ${k + 1}`, element("small", {}, left ? `${left} left` : "✓ done"), progress);
  }));
  $("names").setAttribute("aria-pressed", store.names);
}

function remarks(q, [a]) {
  const twin = q.answers.find((other) => other.digest === a.digest && other.score !== null);
  return [
    a.mark && !a.mark.ticks && "This mark was set in Formgrader. Rescoring leaves it; marking here replaces it.",
    a.score === null && twin && `An identical answer has ${round(twin.score, 2)}.`,
    a.extra && `Extra credit from Formgrader: ${signed(a.extra)}.`,
  ].filter(Boolean).join(" ");
}

function drawAnswer(q, members, all) {
  const [a] = members;
  const place = all.findIndex((others) => others.includes(a)) + 1;
  const names = store.names ? members.map((m) => m.name).filter(Boolean).join(", ") : "";
  const together = members.length > 1 ? `${members.length} ${a.blank ? "blank" : "identical"}, marked together` : "";
  $("who").textContent = $("who").title = [`Answer ${place} of ${all.length}`, together, names].filter(Boolean).join(" · ");
  $("state").className = a.doubt ? "doubt" : waits(a) ? "" : "marked";
  $("state").textContent = a.doubt ? "Look again" : waits(a) ? "Not marked" : `${round(a.score ?? 0, 2)} of ${q.points}`;
  say("doubt", a.doubt, $("doubt").firstChild);
  say("aside", remarks(q, members));
  const blank = '<p class="faint">No answer. It has 0 unless you give it more.</p>';
  return setHtml($("answer"), a.blank ? blank : texts.get(a.digest) ?? '<p class="faint">Loading…</p>');
}

function drawRubric(q, [a]) {
  const marked = q.answers.filter((other) => other.mark?.ticks);
  fill("items", q.items.map((item, k) => {
    const label = element("span");
    if (q.labels[item.id]) label.innerHTML = q.labels[item.id];
    else label.textContent = item.text;
    const uses = marked.filter((other) => other.mark.ticks.includes(item.id)).length;
    const share = element("small", {}, marked.length ? `${Math.round((100 * uses) / marked.length)} %` : "");
    const on = Boolean(a.mark?.ticks?.includes(item.id));
    const attributes = { "data-key": k + 1, role: "checkbox", "aria-checked": on, title: `Ticked for ${count(uses, "student")}` };
    return element("button", attributes, element("kbd", {}, k + 1), label, element("b", {}, signed(item.points), share));
  }));
  setHtml($("remark"), q.remark);
  setHtml($("edit"), `${q.items.length ? "Edit" : "Make items"} <kbd>m</kbd>`);
  say("outdated", q.outdated ? "The lesson's rubric or points have changed since you began. Press m to review." : "");
  $("points").textContent = q.points;
  const adjusted = q.items.length && a.mark?.adjust;
  $("adjust").textContent = adjusted ? `with ${signed(adjusted)}` : "";
  if (document.activeElement !== $("score")) $("score").value = a.score === null ? "" : round(a.score, 2);
}

function drawComments([a]) {
  if (document.activeElement !== $("comment")) $("comment").value = a.comment;
  fill("bank", bank().map(([text, uses], k) => {
    const attributes = { "data-reuse": k, role: "checkbox", "aria-checked": paragraphs(a.comment).includes(text), title: text };
    const key = BANK_KEYS[k] ? element("kbd", {}, BANK_KEYS[k]) : element("i");
    const reuse = element("button", attributes, key, element("span", {}, text), element("small", {}, `×${uses}`));
    const title = "Reword it for everyone who has it";
    return element("div", {}, reuse, element("button", { "data-reword": k, title, "aria-label": title }, "✎"));
  }));
}

function drawStrip(q, members, all) {
  fill("strip", all.map((others) => {
    const [a] = others;
    const state = a.doubt ? "doubt" : waits(a) ? "" : `fifth${Math.min(Math.round((4 * a.score) / q.points), 4)}`;
    const title = waits(a) ? "To mark" : `${round(a.score ?? 0, 2)} of ${q.points}`;
    return element("span", { "data-answer": a.id, class: `${state} ${others.includes(members[0]) ? "here" : ""}`, title });
  }));
  const marked = q.answers.filter((a) => !waits(a));
  const mean = marked.reduce((sum, a) => sum + a.score, 0) / marked.length;
  $("summary").textContent = [
    `${marked.length} of ${count(q.answers.length, "student")} marked`,
    marked.length && `mean ${round(mean, 1)}`,
    store.absent && `${store.absent} more with no graded notebook`,
  ].filter(Boolean).join(" · ");
}

export function draw() {
  const waiting = `${count(queue.length, "change")} not saved`;
  $("saved").textContent = link.trouble ? (queue.length ? waiting : "No connection") : queue.length ? "Saving…" : "Saved";
  $("saved").className = link.trouble ? "doubt" : "";
  const trouble = link.trouble && `${link.trouble} Keep this tab open: it will go on by itself.`;
  say("notice", trouble || store.refusal || store.notice, $("notice").firstChild);
  $("notice").lastChild.hidden = !store.refusal;
  $("notice").className = link.trouble || store.refusal ? "" : "calm";
  const q = question();
  if (!q) return;
  drawHeader();
  const [members, all] = [pile(), piles()];
  document.body.classList.toggle("empty", !members.length);
  if (!members.length) return say("notice", "No graded notebook has this question.", $("notice").firstChild);
  $("title").textContent = q.title;
  const changed = [setHtml($("model"), q.model), setHtml($("prompt"), q.prompt), drawAnswer(q, members, all)];
  drawRubric(q, members);
  drawComments(members);
  drawStrip(q, members, all);
  if (changed.includes(true)) fitAll();
}

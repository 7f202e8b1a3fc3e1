// The class as the server last gave it, with this tab's changes, and the marker's place in it.

import { call, link, queue, send } from "./link.js";

export const store = {
  lesson: "", questions: [], absent: 0, // from the server
  name: "", id: "", members: [], // the question and the answers on show
  names: false, notice: "", refusal: "",
};
export const texts = new Map();
const done = [];
const banks = new Map();
let actions = 0;

export const round = (x, places = 6) => +x.toFixed(places);
export const numberIn = (text) => (text.trim() ? +text.replace(",", ".").replace("−", "-") : NaN);
export const paragraphs = (text) => text.split(/\n\s*\n/).map((p) => p.trim()).filter(Boolean);
export const waits = (answer) => Boolean(answer.doubt) || (answer.score === null && !answer.blank);
export const question = () => store.questions.find((q) => q.name === store.name) ?? store.questions[0];

export function ticked(ticks, items) {
  return items.reduce((sum, item) => sum + (ticks.includes(item.id) ? item.points : 0), 0);
}

export function total(mark, items, most) {
  if (!mark?.ticks) return mark?.score ?? null;
  return round(Math.min(Math.max(ticked(mark.ticks, items) + mark.adjust, 0), most));
}

// Identical answers form a pile, unless they have been treated differently. Blank ones come last.
export function piles(q = question()) {
  const alike = new Map();
  for (const a of q.answers) {
    const key = JSON.stringify([a.digest, a.mark, a.comment, a.doubt]);
    alike.set(key, [...(alike.get(key) ?? []), a]);
  }
  return [...alike.values()].sort(([a], [b]) => a.blank - b.blank || (a.digest > b.digest) - (a.digest < b.digest));
}

// The pile on show is fixed on arrival, so that a twin with a mark of its own is not swept along.
export function pile() {
  const all = piles();
  const found = all.find((members) => members.some((a) => a.id === store.id));
  if (!found) return all.length ? visit(all.find(([a]) => waits(a)) ?? all[0]) : [];
  return found.filter((a) => store.members.includes(a.id));
}

export function visit(members, name = question().name) {
  Object.assign(store, { name, id: members[0]?.id, members: members.map((a) => a.id), notice: "" });
  return members;
}

export function revisit({ name, id }) {
  store.name = name;
  visit(piles().find((members) => members.some((a) => a.id === id)) ?? [], name);
}

// The paragraphs of this question's comments. Each keeps its place, and so its key, while in use.
export function bank() {
  const uses = new Map((banks.get(question().name) ?? []).map((text) => [text, 0]));
  for (const text of question().answers.flatMap((a) => paragraphs(a.comment))) {
    uses.set(text, (uses.get(text) ?? 0) + 1);
  }
  const found = [...uses].filter(([, count]) => count);
  if (!banks.has(question().name)) found.sort((a, b) => b[1] - a[1]);
  banks.set(question().name, found.map(([text]) => text));
  return found;
}

export function reword(old, text) {
  const order = banks.get(question().name);
  order[order.indexOf(old)] = text;
}

export const change = (a, field, now) => ({ id: a.id, digest: a.digest, field, was: a[field], now });

function perform(action) {
  const q = store.questions.find(({ name }) => name === action.name);
  for (const { id, field, now } of action.changes) {
    const target = field === "items" ? q : q.answers.find((a) => a.id === id) ?? {};
    target[field] = now;
    if (field === "mark") Object.assign(target, { score: total(now, q.items, q.points), doubt: "" });
    if (field === "items") for (const a of q.answers) a.score = total(a.mark, now, q.points);
  }
  actions++;
  store.notice = "";
  send(action);
}

export function act(changes) {
  if (!changes.length) return;
  done.push({ name: question().name, id: store.id, members: store.members, changes });
  perform(done.at(-1));
}

export function undo() {
  const last = done.pop();
  if (!last) return;
  perform({ ...last, changes: last.changes.map((c) => ({ ...c, was: c.now, now: c.was })) });
  Object.assign(store, { name: last.name, id: last.id, members: last.members });
}

export function forget(action) {
  if (done.includes(action)) done.splice(done.indexOf(action), 1);
}

// What comes back is dropped if the marker has acted meanwhile, or `busy` says they are typing.
export async function refresh(busy) {
  const before = actions;
  if (queue.length) return;
  try {
    const state = await call("state", { names: store.names });
    if (before === actions && !busy()) Object.assign(store, state);
    link.trouble = "";
  } catch (error) {
    link.trouble = error.message;
  }
}

// The answer on show, and those that a key could bring next. True if any had to be fetched.
export async function fetchTexts() {
  const heads = piles().map(([a]) => a);
  const at = heads.findIndex((a) => a.digest === pile()[0]?.digest);
  const ahead = [...heads.slice(at + 1), ...heads.slice(0, at)].filter(waits).slice(0, 4);
  const near = [...heads.slice(Math.max(at - 1, 0), at + 3), ...ahead];
  const digests = [...new Set(near.map((a) => a.digest))].filter((digest) => !texts.has(digest));
  if (!digests.length) return false;
  for (const digest of digests) texts.set(digest, null);
  const found = await call("texts", { name: question().name, digests }).catch(() => ({}));
  for (const digest of digests) digest in found ? texts.set(digest, found[digest]) : texts.delete(digest);
  return Object.keys(found).length > 0;
}

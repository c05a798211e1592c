// Requests to the server, and the line that says how they went.

import { byId } from "../../report/web/drawing.js";
import { emit, state } from "./state.js";

/** @typedef {{do: string} & Record<string, unknown>} Request */

/** The revision that the page shows. */
let shown = -1;
/** Changes are made one after another, each on what the last one left. @type {Promise<unknown>} */
let queue = Promise.resolve();

/** @type {(words: string, isTrouble?: boolean) => void} */
export function tell(words, isTrouble = false) {
  byId("message").textContent = words && words[0].toUpperCase() + words.slice(1);
  byId("message").classList.toggle("trouble", isTrouble);
}

/** @type {(request: Request, revision?: number) => Promise<{result?: any, error?: string}>} */
export async function ask(request, revision) {
  try {
    const answer = await (await fetch("api", { method: "POST", body: JSON.stringify({ request, revision }) })).json();
    state.status = answer.status ?? state.status;
    byId("gone").hidden = Boolean(answer.status);
    return answer;
  } catch {
    byId("gone").hidden = false;
    return { error: "no answer from the studio" };
  }
}

/** Shows whatever has changed on the server. */
async function catchUp() {
  await emit("status");
  if (state.status.revision === shown) return;
  shown = state.status.revision;
  await emit("font");
}

/** @type {<T>(work: () => Promise<T>) => Promise<T>} */
export function inTurn(work) {
  const done = queue.then(work);
  queue = Promise.allSettled([done]);
  return done;
}

/** @typedef {(request: () => Request | null, then?: (result: any) => unknown) => Promise<unknown>} Changing */

/**
 * Makes a change at once, for work whose turn it is. `then` gets its result, unless it was refused.
 * @type {Changing}
 */
export async function changeNow(request, then) {
  const asked = request();
  if (!asked) return;
  document.body.classList.add("busy");
  const { result, error } = await ask(asked, shown);
  tell(error ?? result?.words ?? "", Boolean(error));
  state.dragged = null;
  await catchUp();
  if (!error) await then?.(result);
  await emit("canvas");
  document.body.classList.remove("busy");
}

/** The same, after all that was asked before it. @type {Changing} */
export const change = (request, then) => inTurn(() => changeNow(request, then));

/**
 * Notes the glyph and the master that a key or a press is meant for. What it gives says whether they are
 * still the ones that are open, and tells the user if not.
 * @type {() => () => boolean}
 */
export function aim() {
  const [name, master] = [state.glyph?.name, state.nextMaster ?? state.master];
  return () => {
    const isThere = state.glyph?.name === name && state.master === master;
    if (!isThere) tell(`not done: that was meant for ${[name, master].filter(Boolean).join(" in ")}`, true);
    return isThere && Boolean(state.glyph);
  };
}

/** Whether the last press only repeated the one before: a double click, or a key that is held. */
let isRepeat = false;
let isDeciding = false;
window.addEventListener("click", (event) => (isRepeat = event.detail > 1), true);
window.addEventListener("keydown", (event) => (isRepeat = event.repeat), true);

/**
 * A `change` after which something else is shown. A second press would be about that, unseen, so it is dropped.
 * @type {Changing}
 */
export async function decide(request, then) {
  if (isRepeat || isDeciding) return;
  isDeciding = true;
  await change(request, then).finally(() => (isDeciding = false));
}

/**
 * Puts the server's `question`, and goes `on` if the answer is the button called `yes`.
 * @type {(question: string, yes: string, on: () => unknown) => void}
 */
export function confirmThen(question, yes, on) {
  byId("question-words").textContent = question;
  Object.assign(byId("question-yes"), { textContent: yes, onclick: on });
  byId("question").showModal();
}

export const poll = () =>
  inTurn(async () => {
    if (!(await ask({ do: "status" })).error) await catchUp();
  });

/**
 * `work`, run again once it ends if it was called meanwhile. A drag so never has a backlog.
 * @type {(work: () => Promise<unknown>) => () => Promise<unknown>}
 */
export function coalesced(work) {
  /** @type {Promise<unknown> | null} */
  let running = null;
  let isWanted = false;
  const run = async () => {
    try {
      while (isWanted) {
        isWanted = false;
        await work();
      }
    } finally {
      running = null;
    }
  };
  return () => {
    isWanted = true;
    return (running ??= run());
  };
}

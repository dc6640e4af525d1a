// Making and finding elements. Text goes in only as text: nothing on this page parses markup.

/**
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} type
 */
export function find(id, type) {
  const found = document.getElementById(id);
  if (found instanceof type) return found;
  throw new Error(`the page has no ${type.name} #${id}`);
}

/** @param {string} id */
export const part = (id) => find(id, HTMLElement);

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/**
 * @param {keyof SVGElementTagNameMap} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
export function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  element.append(...children);
  return element;
}

/**
 * Leaves text that has not changed alone, so that a selection in it survives.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** @type {WeakMap<Element, string>} */
const shown = new WeakMap();

/**
 * Rebuilds an element only if the data has changed, and keeps the focus on the child with its key.
 * @template T
 * @param {Element} element
 * @param {T} data
 * @param {(data: T) => (Node | string)[]} build
 */
export function fill(element, data, build) {
  const signature = JSON.stringify(data);
  if (shown.get(element) === signature) return;
  shown.set(element, signature);

  const focused = element.querySelector(":focus")?.getAttribute("data-key");
  element.replaceChildren(...build(data));
  for (const child of element.children) {
    if (focused && child instanceof HTMLElement && child.dataset.key === focused) child.focus();
  }
}

/**
 * Keeps the choice if it is still there.
 * @param {HTMLSelectElement} select
 * @param {[value: string, label: string][]} choices
 */
export function offer(select, choices) {
  const chosen = select.value;
  fill(select, choices, () => choices.map(([value, label]) => new Option(label, value)));
  if (choices.some(([value]) => value === chosen)) select.value = chosen;
}

/**
 * @param {Blob} contents
 * @param {string} name
 */
export function download(contents, name) {
  const link = make("a", "");
  link.href = URL.createObjectURL(contents);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

let noticeTimer = 0;

/**
 * @param {string} text
 * @param {"news" | "trouble"} kind
 */
export function tell(text, kind = "news") {
  const notice = part("notice");
  notice.textContent = text;
  notice.dataset.kind = kind;
  notice.hidden = false;
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => (notice.hidden = true), kind === "news" ? 4000 : 12000);
}

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : `${error}`);

/** @param {unknown} error */
export const complain = (error) => tell(messageOf(error), "trouble");

/**
 * Calls the action on a click, or on a form's submission, and shows why if it fails.
 * @param {string} id
 * @param {() => unknown} action
 * @param {string} [type] another event
 */
export function on(id, action, type) {
  const element = part(id);
  element.addEventListener(type ?? (element instanceof HTMLFormElement ? "submit" : "click"), (event) => {
    event.preventDefault();
    Promise.resolve().then(action).catch(complain);
  });
}

/**
 * Makes a task run once at a time. Calls that come meanwhile are answered by one more run, so a slow
 * server or browser skips frames and never falls behind.
 * @param {() => Promise<unknown>} task
 * @param {number} restMs the pause after each run
 */
export function coalesced(task, restMs = 0) {
  let running = false;
  let wanted = false;
  return async () => {
    wanted = true;
    if (running) return;
    running = true;
    while (wanted) {
      wanted = false;
      await task().catch(complain);
      await new Promise((resolve) => setTimeout(resolve, restMs));
    }
    running = false;
  };
}

// Builds elements. Strings only ever become text nodes, so a user's text cannot become markup.

/** An element: `h('a.button', {href, onclick}, 'text', child)`. Absent and false values are left out. */
export function h(selector, attributes, ...children) {
  const [tag, ...classes] = selector.split('.');
  const element = document.createElement(tag);
  element.classList.add(...classes);
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (name.startsWith('on')) element.addEventListener(name.slice(2), value);
    else if (present(value)) element.setAttribute(name, value === true ? '' : value);
  }
  append(element, children);
  return element;
}

/** Replaces an element's children. The keyboard stays on a control that is still there, as updates come at any time. */
export function fill(element, ...children) {
  const focused = element.contains(document.activeElement) ? document.activeElement : null;
  const scrolled = element.scrollTop;
  element.replaceChildren();
  append(element, children);
  element.scrollTop = scrolled;
  if (!focused) return;
  const name = (control) => control.dataset.key ?? control.textContent;
  const twin = [...element.querySelectorAll(focused.tagName)].find((control) => name(control) === name(focused));
  twin?.focus({ preventScroll: true });
}

export function button(label, onclick, kind) {
  return h(kind ? `button.${kind}` : 'button', { type: 'button', onclick }, label);
}

/** A list of `[value, label]` to choose from. */
export function select(attributes, options, chosen) {
  return h('select', attributes, options.map(([value, label]) => h('option', { value, selected: value === chosen }, label)));
}

export function field(label, control, hint) {
  return h('label.field', {}, h('span', {}, label), control, hint && h('small', {}, hint));
}

/** A page that has only something to say: empty, loading or failed. */
export function notice(title, ...details) {
  return h('section.notice', { role: 'status' }, h('h2', {}, title), details);
}

function append(element, children) {
  for (const child of children.flat(Infinity)) if (present(child)) element.append(child);
}

function present(value) {
  return value !== undefined && value !== null && value !== false;
}

// A form in a modal dialog.
import { button, h } from '../dom.js';
import { inBoardWords } from '../words.js';

/** Gives what `submit` gives, or nothing if the user cancels. A failure is shown in the dialog, which keeps what was typed. */
export function askInDialog({ title, fields }, verb, submit) {
  return new Promise((resolve) => {
    const problem = h('p.problem', { role: 'alert' });
    const go = h('button.primary', {}, verb);
    let answer;
    const onsubmit = async (event) => {
      event.preventDefault();
      go.disabled = true;
      try {
        answer = await submit();
        dialog.close();
      } catch (failure) {
        problem.textContent = inBoardWords(failure.message);
        go.disabled = false;
      }
    };
    const onclose = () => {
      dialog.remove();
      resolve(answer);
    };
    const form = h('form', { onsubmit }, h('h2', {}, title), fields, problem, h('div.actions', {}, button('Cancel', () => dialog.close()), go));
    const dialog = h('dialog', { onclose, 'aria-label': title }, form);
    document.body.append(dialog);
    dialog.showModal();
  });
}

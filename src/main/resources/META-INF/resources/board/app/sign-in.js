// The page for somebody who is signed out.
import { field, fill, h } from '../dom.js';
import { address, post } from './api.js';

export function showSignIn({ main, session }, signedIn) {
  const token = h('input', { type: 'password', required: true, autocomplete: 'current-password' });
  const problem = h('p.problem', { role: 'alert' });
  const onsubmit = async (event) => {
    event.preventDefault();
    try {
      await post('session', { token: token.value.trim() });
      signedIn();
    } catch (failure) {
      problem.textContent = failure.status === 401 ? 'That token is not known. Check it, or ask whoever runs Replan for one.' : failure.message;
    }
  };
  fill(main, h('form.card.sign-in', { onsubmit },
    h('h1', {}, 'Sign in'),
    session.methods.includes('oidc') && h('a.button.primary', { href: address('session/login') }, 'Sign in with your organisation'),
    session.methods.includes('token') && [field('Access token', token), problem, h('button.primary', {}, 'Sign in')]));
  token.focus();
}

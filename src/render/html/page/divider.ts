import { byId } from './dom.js';

const LEAST_HEIGHT = 48;

/** Dragging the line below the message list sets the list's height. */
export function enableDivider(): void {
  const [divider, { style }] = [byId('divider'), byId('list')];
  divider.addEventListener('pointerdown', (event) => {
    event.preventDefault();
    divider.setPointerCapture(event.pointerId);
  });
  divider.addEventListener('pointermove', ({ pointerId, clientY }) => {
    if (!divider.hasPointerCapture(pointerId)) return;
    const height = Math.min(clientY, innerHeight - 3 * LEAST_HEIGHT) - byId('list').getBoundingClientRect().top;
    style.height = `${Math.max(LEAST_HEIGHT, height)}px`;
  });
}

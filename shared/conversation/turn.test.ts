import { expect, test } from 'vitest';
import { Turn } from './turn';

test('a controller that has the line gets longer to think than a reply gets to go on', () => {
  const waitMs = (state: Partial<Turn>) =>
    Object.assign(new Turn(1, 0), state).ending({ state: 'idle' }, 20_000).afterMs;
  expect(waitMs({ understood: true })).toBeGreaterThan(5000);
  expect(waitMs({ understood: true, texts: ['Hello'] })).toBeLessThan(5000);
  expect(waitMs({ understood: true, chainError: 'It crashed.' })).toBeLessThan(5000);
});

import path from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { RUNTIME_FOLDER } from '../../electron/hosts/python/interpreter';

test("our ten_runtime has every public class, method and enum member of TEN's binding", async () => {
  const binding = path.join(process.env.TEN_CHECKOUT!, 'core/src/ten_runtime/binding/python/interface/ten_runtime');
  const script = path.join(import.meta.dirname, 'binding_names.py');
  const { stdout } = await execa(process.env.PATCHBAY_PYTHON!, ['-B', script, binding], {
    env: { PYTHONPATH: RUNTIME_FOLDER },
  });
  expect(stdout).toMatch(/^\d{3} names checked$/);
});

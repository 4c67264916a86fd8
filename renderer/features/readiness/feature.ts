import { FlaskConical } from 'lucide-react';
import { findBody } from '../../../shared/model/app';
import { useSelection } from '../../core/document/selection';
import { useDocument } from '../../core/document/store';
import type { Feature } from '../../core/feature';
import { ensureAddonReady } from './addon-checklist';
import { AddonTestsButton, openAddonTests } from './addon-tests';
import { ensureReady } from './checklist';
import { t } from './strings';

function selectedPythonAddon(): string | undefined {
  const { app } = useDocument.getState();
  const { graph, nodes } = useSelection.getState();
  if (!app || !graph || nodes.length !== 1) return undefined;
  const node = findBody(app, graph)?.nodes.find(({ id }) => id === nodes[0]);
  return node?.type === 'extension' && app.addons.get(node.addon)?.language === 'python' ? node.addon : undefined;
}

export const feature: Feature = {
  services: { 'readiness.ensureGraph': ensureReady, 'readiness.ensureAddon': ensureAddonReady },
  sections: [{ slot: 'inspector.addon', Content: AddonTestsButton }],
  commands: [
    {
      id: 'readiness.testAddon',
      label: () => t('runAddonTests'),
      icon: FlaskConical,
      menu: 'run',
      context: ['node'],
      order: 450,
      when: () => selectedPythonAddon() !== undefined,
      run() {
        const addon = selectedPythonAddon();
        return addon && openAddonTests(addon);
      },
    },
  ],
};

import { FlaskConical } from 'lucide-react';
import { actingOn } from '../../core/commands';
import type { Feature } from '../../core/feature';
import { soleNode, type WindowState } from '../../core/window-state';
import { ensureAddonReady } from './addon-checklist';
import { AddonTestsButton, openAddonTests } from './addon-tests';
import { ensureGraphReady } from './checklist';
import { t } from './strings';

function selectedPythonAddon(state: WindowState): string | undefined {
  const node = soleNode(state);
  return node?.type === 'extension' && state.app?.addons.get(node.addon)?.language === 'python'
    ? node.addon
    : undefined;
}

export const feature: Feature = {
  services: { 'readiness.ensureGraph': ensureGraphReady, 'readiness.ensureAddon': ensureAddonReady },
  sections: [{ slot: 'inspector.addon', Content: AddonTestsButton }],
  commands: [
    {
      id: 'readiness.testAddon',
      label: () => t('runAddonTests'),
      icon: FlaskConical,
      menu: 'run',
      context: ['node'],
      order: 450,
      ...actingOn(selectedPythonAddon, openAddonTests),
    },
  ],
};

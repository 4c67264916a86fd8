import {
  ClipboardPaste,
  FileDiff,
  FileJson,
  FilePlus2,
  FolderOpen,
  Redo2,
  Save,
  ShieldCheck,
  Undo2,
} from 'lucide-react';
import { call } from '../../core/backend/client';
import { undoOrRedo } from '../../core/document/history';
import { useDocument } from '../../core/document/store';
import { ensureTrusted } from '../../core/document/trust';
import type { Feature } from '../../core/feature';
import { hasApp } from '../../core/window-state';
import { AppsBelowBanner, switchApp } from './apps';
import { FileBanners } from './banners';
import { newApp } from './new-app-dialog';
import { chooseApp, choosePropertyFile, chooseRecent, closeApp, openSample } from './open';
import { askForText } from './paste';
import { reviewChanges } from './review-dialog';
import { hasUnsaved, revert, save, useSaving } from './save';
import { SaveControls, stepLabel } from './save-controls';
import { t } from './strings';
import { offerUpgrade } from './upgrade-dialog';
import { watchWindow } from './window-events';
import './files.css';

export const feature: Feature = {
  start() {
    watchWindow();
    useDocument.subscribe(() => {
      if (!hasUnsaved() && useSaving.getState().failure) useSaving.setState({ failure: undefined });
    });
  },
  banners: [FileBanners, AppsBelowBanner],
  toolbar: [{ order: 10, Content: SaveControls }],
  commands: [
    { id: 'files.new', label: () => t('newApp'), icon: FilePlus2, menu: 'file', order: 10, run: newApp },
    {
      id: 'files.open',
      label: () => t('open'),
      icon: FolderOpen,
      keys: ['Mod+O'],
      menu: 'file',
      order: 20,
      run: () => chooseApp(),
    },
    {
      id: 'files.open-file',
      label: () => t('openFile'),
      icon: FileJson,
      menu: 'file',
      order: 22,
      run: choosePropertyFile,
    },
    { id: 'files.paste', label: () => t('paste'), icon: ClipboardPaste, menu: 'file', order: 24, run: askForText },
    {
      id: 'files.switch',
      label: () => t('switchApp'),
      keys: ['Mod+Shift+O'],
      menu: 'file',
      order: 26,
      when: ({ app }) => app !== undefined && !app.snapshot.lone,
      run: switchApp,
    },
    { id: 'files.recent', label: () => t('openRecent'), menu: 'file', order: 30, run: chooseRecent },
    { id: 'files.sample', label: () => t('sample'), menu: 'file', order: 40, run: openSample },
    {
      id: 'files.save',
      label: () => t('save'),
      icon: Save,
      keys: ['Mod+S'],
      menu: 'file',
      order: 110,
      when: hasApp,
      run: save,
    },
    {
      id: 'files.review',
      label: () => t('review'),
      icon: FileDiff,
      keys: ['Mod+Shift+S'],
      menu: 'file',
      order: 120,
      when: hasApp,
      run: reviewChanges,
    },
    {
      id: 'files.revert',
      label: () => t('revert'),
      menu: 'file',
      order: 130,
      when: ({ document }) => document.unsaved.length > 0,
      run: revert,
    },
    {
      id: 'files.upgrade',
      label: () => t('upgrade'),
      menu: 'file',
      order: 810,
      when: ({ app }) => app?.generation.current === false,
      run: offerUpgrade,
    },
    {
      id: 'files.trust',
      label: () => t('trust'),
      icon: ShieldCheck,
      menu: 'file',
      order: 820,
      when: ({ app, document }) => app !== undefined && !document.trusted,
      run: ensureTrusted,
    },
    {
      id: 'files.rescan',
      label: () => t('rescan'),
      menu: 'file',
      order: 830,
      when: hasApp,
      run: () => call('workspace.rescan'),
    },
    { id: 'files.close', label: () => t('close'), menu: 'file', order: 910, when: hasApp, run: closeApp },
    {
      id: 'files.undo',
      label: ({ document }) => stepLabel('undo', document),
      icon: Undo2,
      keys: ['Mod+Z'],
      menu: 'edit',
      order: 10,
      when: ({ document }) => document.undoLabel !== undefined,
      run: () => undoOrRedo('undo'),
    },
    {
      id: 'files.redo',
      label: ({ document }) => stepLabel('redo', document),
      icon: Redo2,
      keys: ['Mod+Shift+Z', 'Mod+Y'],
      menu: 'edit',
      order: 20,
      // An undo may still be on its way to the backend, which then has something to redo.
      when: hasApp,
      run: () => undoOrRedo('redo'),
    },
  ],
};

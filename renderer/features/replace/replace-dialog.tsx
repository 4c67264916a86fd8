import { FlaskConical } from 'lucide-react';
import { type ReactNode, useMemo, useState } from 'react';
import { judgeWires } from '../../../shared/edit/replacement-wires';
import type { App, ExtensionNode, GraphRef } from '../../../shared/model/app';
import { errorMessage } from '../../../shared/model/errors';
import { getOwn, type JsonObject } from '../../../shared/model/json';
import type { SwapRequest } from '../../../shared/model/run-requests';
import { useDocument } from '../../core/document/store';
import { Banner, Button, Dialog, EmptyState, Select } from '../../ui';
import { AddonList } from './addon-list';
import { Cautions, type SwapKind } from './cautions';
import { lastUsedSettings } from './last-used';
import { diffSettings } from './preview';
import { SettingsView } from './settings-view';
import { startingSettings } from './starting-settings';
import { t } from './strings';
import { WiresView } from './wires-view';
import './replace.css';

export interface Choice extends Required<Omit<SwapRequest, 'node'>> {
  action: 'apply' | 'trial';
}

interface ReplaceDialogProps {
  graph: GraphRef;
  /** The node has the addon and settings that it has now, which in a run may not be the file's. */
  node: ExtensionNode;
  suggested?: string;
  swap?: SwapKind;
  done(choice?: Choice): void;
}

function Wires({
  app,
  graph,
  node,
  addon,
}: {
  app: App;
  graph: GraphRef;
  node: ExtensionNode;
  addon: string;
}): ReactNode {
  return useMemo(() => {
    try {
      return <WiresView wires={judgeWires(app, graph, node, addon)} addon={addon} />;
    } catch (error) {
      return <Banner tone="danger">{errorMessage(error)}</Banner>;
    }
  }, [app, graph, node, addon]);
}

export function ReplaceDialog(props: ReplaceDialogProps): ReactNode {
  const app = useDocument((document) => document.app);
  return app && <OpenReplaceDialog {...props} app={app} />;
}

function OpenReplaceDialog({ app, graph, node, suggested, swap, done }: ReplaceDialogProps & { app: App }): ReactNode {
  const [chosen, setChosen] = useState(suggested ?? '');
  const [edited, setEdited] = useState<Record<string, JsonObject>>({});
  const [when, setWhen] = useState<Choice['when']>('next-reply');
  const addon = app.addons.get(chosen);
  const property =
    getOwn(edited, chosen) ?? (addon ? startingSettings(app, node, chosen, lastUsedSettings(chosen)) : {});
  const changes = diffSettings(app, node, { addon: chosen, property });
  const differs = addon !== undefined && (chosen !== node.addon || changes.length > 0);
  const finish = (action: Choice['action']): void => done({ action, addon: chosen, property, when });

  return (
    <Dialog
      title={t('title', { node: node.name })}
      description={t('description', { addon: node.addon })}
      size="large"
      className="replace-dialog"
      onClose={() => done()}
      footer={
        <>
          {addon?.role === 'tts' && (
            <Button icon={FlaskConical} onClick={() => finish('trial')}>
              {t('trial')}
            </Button>
          )}
          <span className="spacer" />
          {swap === 'live' && (
            <Select
              aria-label={t('when')}
              value={when}
              onChange={(event) => setWhen(event.target.value as Choice['when'])}
            >
              <option value="next-reply">{t('when.next-reply')}</option>
              <option value="now">{t('when.now')}</option>
            </Select>
          )}
          <Button onClick={() => done()}>{t('cancel')}</Button>
          <Button variant="primary" disabled={!differs} onClick={() => finish('apply')}>
            {t(swap === undefined ? 'replace' : swap === 'live' ? 'swap' : 'restart')}
          </Button>
        </>
      }
    >
      <AddonList
        app={app}
        node={node}
        chosen={chosen}
        onChoose={setChosen}
        onConfirm={() => differs && finish('apply')}
      />
      {addon ? (
        <div className="replace-preview">
          <div>
            <h2>{addon.name}</h2>
            {addon.description && <p className="muted">{addon.description}</p>}
          </div>
          <Cautions app={app} node={node} addon={addon} property={property} swap={swap} />
          <Wires app={app} graph={graph} node={node} addon={chosen} />
          <SettingsView
            key={String(chosen === node.addon)}
            addon={chosen}
            current={chosen === node.addon}
            property={property}
            changes={changes}
            onChange={(value) => setEdited((all) => ({ ...all, [chosen]: value }))}
          />
        </div>
      ) : (
        <EmptyState title={t('choose')} hint={t('chooseHint')} />
      )}
    </Dialog>
  );
}

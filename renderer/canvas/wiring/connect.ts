import type { Conversion } from '../../../shared/model/api';
import { edgeId } from '../../../shared/model/app';
import { select } from '../../core/document/selection';
import { edit } from '../../core/document/store';
import { choose, toast } from '../../ui';
import { editedGraph } from '../actions/editing';
import { t } from '../strings';
import { holdViewport } from '../viewport';
import { replaceAction } from './bypass';
import { edgeBetween, type Message, refusalOf, type WireEnd } from './refusal';

/** Makes the wire, or says why not and offers the way around that. */
export async function connect(start: WireEnd, node: string, port?: Message): Promise<void> {
  const { app, body, ref } = editedGraph();
  const edge = edgeBetween(start, node, port);
  const refusal = refusalOf(app, body, start, node, port);
  const make = async (how: { force?: boolean; conversion?: Conversion } = {}): Promise<void> => {
    holdViewport();
    const plan = await edit({ op: 'connect', in: ref, edge, ...how });
    // The inspector then shows the two schemas and the conversion.
    if (plan && refusal) select({ edges: [edgeId(edge)] });
  };
  if (!refusal) return make();
  if (refusal.bypass) {
    const replace = refusal.bypass.replace && replaceAction(refusal.bypass.replace);
    const choice = await choose({
      title: t('carriesNothing'),
      message: refusal.reason,
      choices: [
        { id: 'force', label: t('workaround.force') },
        ...(replace ? [{ id: 'replace', label: replace.label, variant: 'primary' } as const] : []),
      ],
    });
    if (choice === 'force') await make({ force: true });
    else if (choice) await replace?.run();
    return;
  }

  const taken = start.port.direction === 'in' ? start.port : (port ?? start.port);
  const conversion: Conversion = {
    type: 'per_property',
    keep_original: true,
    rules: [{ path: `${app.generation.rootKey}.name`, conversion_mode: 'fixed_value', value: taken.name }],
  };
  const action = refusal.workaround && {
    label: t(`workaround.${refusal.workaround}`),
    run: () => make(refusal.workaround === 'force' ? { force: true } : { conversion }),
  };
  toast(refusal.reason, { tone: 'danger', action });
}

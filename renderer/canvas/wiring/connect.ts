import type { Conversion } from '../../../shared/model/api';
import { edgeId } from '../../../shared/model/app';
import { select } from '../../core/document/selection';
import { edit } from '../../core/document/store';
import { toast } from '../../ui';
import { editing } from '../actions/editing';
import { t } from '../strings';
import { holdViewport } from '../viewport';
import { edgeBetween, judge, type Message, type WireEnd } from './judge';

/** Makes the wire, or says why not and offers the way around that. */
export async function connect(start: WireEnd, node: string, port?: Message): Promise<void> {
  const { app, body, ref } = editing();
  const edge = edgeBetween(start, node, port);
  const refusal = judge(app, body, start, node, port);
  const make = async (how: { force?: boolean; conversion?: Conversion } = {}): Promise<void> => {
    holdViewport();
    const plan = await edit({ op: 'connect', in: ref, edge, ...how });
    // The inspector then shows the two schemas and the conversion.
    if (plan && refusal) select({ edges: [edgeId(edge)] });
  };
  if (!refusal) return make();

  const taken = start.port.direction === 'in' ? start.port : (port ?? start.port);
  const conversion: Conversion = {
    type: 'per_property',
    keep_original: true,
    rules: [{ path: `${app.generation.rootKey}.name`, conversion_mode: 'fixed_value', value: taken.name }],
  };
  const action = refusal.wayOut && {
    label: t(`wayOut.${refusal.wayOut}`),
    run: () => make(refusal.wayOut === 'force' ? { force: true } : { conversion }),
  };
  toast(refusal.reason, { tone: 'danger', action });
}

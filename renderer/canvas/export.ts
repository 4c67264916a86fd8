import { drawSvg } from '../../shared/drawing/draw-svg';
import { toMermaid } from '../../shared/graph/mermaid';
import { UserError } from '../../shared/model/errors';
import { refLabel } from '../core/document/bodies';
import { download } from '../ui';
import { allRoutes } from './routes';
import { useCanvas } from './store';
import { t } from './strings';

const PNG_SCALE = 2;
/** Browsers refuse a canvas much larger than this. */
const LONGEST_PNG_SIDE = 12_000;

async function toPng(svg: string): Promise<Blob> {
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' }));
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const scale = Math.min(PNG_SCALE, LONGEST_PNG_SIDE / Math.max(image.width, image.height));
  const canvas = document.createElement('canvas');
  canvas.width = image.width * scale;
  canvas.height = image.height * scale;
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  const png = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!png) throw new UserError(t('pngFailed'));
  return png;
}

/** The pictures show the canvas as it is arranged. Mermaid has the flattened graph, as on the command line. */
export async function exportGraph(format: 'svg' | 'png' | 'mermaid'): Promise<void> {
  const { view, scene, placement } = useCanvas.getState();
  if (!view) return;
  const { graph, subgraphs = [] } = view.ref;
  if (format === 'mermaid') {
    download(`${graph}.mmd`, toMermaid(view.app?.graphs.filter(({ name }) => name === graph) ?? []));
    return;
  }
  const svg = drawSvg([{ title: refLabel(view.ref), scene, placement, routes: allRoutes(scene) }]);
  download(`${[graph, ...subgraphs].join('-')}.${format}`, format === 'svg' ? svg : await toPng(svg));
}

import { createRef, type RefObject } from 'react';
import type { PanelImperativeHandle } from 'react-resizable-panels';
import { getPreference, setPreference, usePreference } from './backend/preferences';

export type RegionId = 'sidebar' | 'graphs' | 'inspector' | 'dock';

interface Region {
  ref: RefObject<PanelImperativeHandle | null>;
  /** Sizes are in pixels. */
  size: number;
  minSize: number;
  collapsedSize: number;
}

export const REGIONS: Record<RegionId, Region> = {
  sidebar: { ref: createRef(), size: 216, minSize: 170, collapsedSize: 0 },
  graphs: { ref: createRef(), size: 120, minSize: 70, collapsedSize: 36 },
  inspector: { ref: createRef(), size: window.innerWidth < 1400 ? 296 : 330, minSize: 260, collapsedSize: 0 },
  dock: {
    ref: createRef(),
    size: Math.max(220, Math.round(window.innerHeight * 0.3)),
    minSize: 130,
    collapsedSize: 36,
  },
};

interface Remembered {
  /** This is the region's size when it was last open. */
  size: number;
  collapsed: boolean;
}

export function rememberedRegion(id: RegionId, otherwise = REGIONS[id].size): Remembered {
  const stored = getPreference<Partial<Remembered>>(`region.${id}`);
  return { size: Number(stored?.size) || otherwise, collapsed: stored?.collapsed === true };
}

export function rememberRegion(id: RegionId): void {
  const panel = REGIONS[id].ref.current;
  if (!panel) return;
  const collapsed = panel.isCollapsed();
  const size = collapsed ? rememberedRegion(id).size : Math.round(panel.getSize().inPixels);
  setPreference(`region.${id}`, { size, collapsed });
}

export function setRegionOpen(id: RegionId, open: boolean): void {
  const { size, collapsed } = rememberedRegion(id);
  const panel = REGIONS[id].ref.current;
  if ((panel?.isCollapsed() ?? collapsed) !== open) return;
  setPreference(`region.${id}`, { size, collapsed: !open });
  if (open) panel?.resize(size);
  else panel?.collapse();
}

export function toggleRegion(id: RegionId): void {
  setRegionOpen(id, rememberedRegion(id).collapsed);
}

/** Moves the focus into a region, opening it if need be. */
export function focusRegion(id: RegionId, selector: string): void {
  setRegionOpen(id, true);
  requestAnimationFrame(() => document.querySelector<HTMLElement>(`#${id} :is(${selector})`)?.focus());
}

/** Tab adds a node on the canvas, so F6 is the way from one part of the window to the next. */
export function focusNextPart(step: 1 | -1): void {
  const parts = [...document.querySelectorAll<HTMLElement>('[data-part]')].filter((part) => part.offsetWidth > 0);
  const index = parts.findIndex((part) => part.contains(document.activeElement));
  const next = parts.at((index + step) % parts.length);
  (next?.querySelector<HTMLElement>('[data-home-focus]') ?? next)?.focus();
}

export function useCollapsed(id: RegionId): boolean {
  return usePreference<{ collapsed?: boolean }>(`region.${id}`)?.collapsed === true;
}

export function isOnCanvas(target: EventTarget | null): boolean {
  return target instanceof Element && target.matches('[data-home-focus]');
}

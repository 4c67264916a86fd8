import type { ComponentType } from 'react';
import { create } from 'zustand';

export interface ScreenState {
  Screen?: ComponentType;
  /**
   * The canvas reports these two values, which commands need. It is editable while it shows a graph of the open app.
   */
  canvasEditable: boolean;
  cardCount: number;
}

export const useScreen = create<ScreenState>(() => ({ canvasEditable: false, cardCount: 0 }));

/** Shows something in place of the start screen or the open app. Meanwhile only `onAnyScreen` commands work. */
export function showScreen(Screen: ComponentType | undefined): void {
  useScreen.setState({ Screen });
}

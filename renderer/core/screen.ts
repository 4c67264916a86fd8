import type { ComponentType } from 'react';
import { create } from 'zustand';

export const useScreen = create<{ Screen?: ComponentType }>(() => ({}));

/** Shows something in place of the start screen or the open app. Meanwhile only `onAnyScreen` commands work. */
export function showScreen(Screen: ComponentType | undefined): void {
  useScreen.setState({ Screen });
}

import { type RefCallback, useCallback } from 'react';

const NEAR_END_PX = 32;

/** Keeps a scrolling element at its end as it grows, unless the user has scrolled up to read. */
export function useStickToEnd<Element extends HTMLElement>(): RefCallback<Element> {
  return useCallback((element: Element) => {
    let stuck = true;
    let lastTop = 0;
    const follow = (): void => {
      if (stuck) element.scrollTop = element.scrollHeight;
    };
    const onScroll = (): void => {
      const nearEnd = element.scrollHeight - element.scrollTop - element.clientHeight < NEAR_END_PX;
      stuck = nearEnd || (stuck && element.scrollTop >= lastTop);
      lastTop = element.scrollTop;
    };
    const content = new MutationObserver(follow);
    const size = new ResizeObserver(follow);
    content.observe(element, { childList: true, characterData: true, subtree: true });
    size.observe(element);
    element.addEventListener('scroll', onScroll);
    return () => {
      content.disconnect();
      size.disconnect();
      element.removeEventListener('scroll', onScroll);
    };
  }, []);
}

import { QueryClientProvider } from '@tanstack/react-query';
import i18next from 'i18next';
import { Tooltip } from 'radix-ui';
import { type ReactNode, Suspense, useLayoutEffect } from 'react';
import { useLanguage, useTheme } from '../core/appearance';
import { queryClient } from '../core/backend/queries';
import { useConnection } from '../core/backend/socket';
import { contributions } from '../core/registry';
import { useScreen } from '../core/screen';
import { Breadcrumbs } from '../features/graphs/breadcrumbs';
import { Banner, Boundary, Button } from '../ui';
import { Modals } from '../ui/modals';
import { Toasts } from '../ui/toast';
import { t } from './strings';
import { TitleBar } from './title-bar';
import { Workbench } from './workbench';

export function Shell(): ReactNode {
  const theme = useTheme();
  const language = useLanguage();
  const Screen = useScreen((state) => state.Screen);
  // The resources are in memory, so this takes effect before the children draw.
  if (i18next.language !== language) void i18next.changeLanguage(language);
  useLayoutEffect(() => {
    document.documentElement.dataset.theme = theme;
    document.documentElement.lang = language === 'zh' ? 'zh-CN' : 'en';
  }, [theme, language]);
  return (
    <QueryClientProvider client={queryClient}>
      <Tooltip.Provider key={language} delayDuration={450}>
        <div className="shell">
          <TitleBar>
            <Breadcrumbs />
          </TitleBar>
          <ConnectionBanner />
          <Banners />
          <Boundary key={Screen ? 'screen' : 'workbench'}>
            <main className="workbench">
              <Suspense>{Screen ? <Screen /> : <Workbench />}</Suspense>
            </main>
          </Boundary>
        </div>
        <Modals />
        <Toasts />
      </Tooltip.Provider>
    </QueryClientProvider>
  );
}

function Banners(): ReactNode {
  return contributions('banners').map((Content, index) => (
    <Boundary key={index} quiet>
      <Suspense>
        <Content />
      </Suspense>
    </Boundary>
  ));
}

function ConnectionBanner(): ReactNode {
  const lost = useConnection((connection) => connection.lost);
  if (!lost) return null;
  const reload = (
    <Button size="small" onClick={() => location.reload()}>
      {t('reload')}
    </Button>
  );
  return (
    <Banner tone="danger" actions={reload}>
      {t('lost')}
    </Banner>
  );
}

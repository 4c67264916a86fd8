import { ChevronsDownUp, ChevronsUpDown, FileX2, Workflow } from 'lucide-react';
import { type ReactNode, useEffect, useLayoutEffect, useMemo, useRef, useState } from 'react';
import { useTheme } from '../../core/appearance';
import { shownName } from '../../core/document/file-name';
import { useDocument } from '../../core/document/store';
import { REGIONS, rememberedRegion } from '../../core/regions';
import { Badge, Button, EmptyState, IconButton } from '../../ui';
import { FaultStrip, faultOf } from './fault';
import { applyTheme } from './monaco';
import { ownFiles } from './parts';
import { useSourceView } from './reveal';
import { openEditor, type SourceEditor } from './source-editor';
import { t } from './strings';
import './source.css';

const TALL = '68%';

export function SourcePanel(): ReactNode {
  const app = useDocument((state) => state.app);
  const unsaved = useDocument(({ status }) => status.unsaved);
  const chosen = useSourceView((view) => view.file);
  const own = useMemo(() => (app ? ownFiles(app) : []), [app]);
  const editor = useRef<SourceEditor>(undefined);
  if (!app) return null;

  const file = app.snapshot.files[chosen] ? chosen : 'property.json';
  const source = app.snapshot.files[file];
  const fault = faultOf(app);
  const editable = (name: string): boolean => own.includes(name) && !/^https?:/.test(name);
  const failure =
    source?.status === 'unreadable' ? source.reason : source?.status === 'needs-consent' && t('needsConsent');
  return (
    <div className="source">
      <div className="source-side">
        <ul className="source-files" aria-label={t('files')}>
          {[...new Set([...own, file])].map((name) => (
            <li key={name}>
              <button
                type="button"
                className="list-button"
                title={shownName(name)}
                aria-current={name === file}
                onClick={() => useSourceView.setState({ file: name, request: undefined })}
              >
                <span className="path-end truncate">
                  <bdi>{shownName(name)}</bdi>
                </span>
                {unsaved.includes(name) && <span className="unsaved-dot" role="img" aria-label={t('unsaved')} />}
                {!editable(name) && <Badge>{t('readOnlyMark')}</Badge>}
              </button>
            </li>
          ))}
        </ul>
        <div className="source-actions">
          <Button variant="ghost" size="small" icon={Workflow} onClick={() => editor.current?.showOnCanvas()}>
            {t('showOnCanvas')}
          </Button>
          <HeightToggle />
        </div>
      </div>
      {failure ? (
        <EmptyState icon={FileX2} title={t('unreadable', { file: shownName(file) })} hint={failure} />
      ) : (
        <div className="source-main">
          <Editor key={app.snapshot.root} file={file} readOnly={!editable(file)} handle={editor} />
          {fault && <FaultStrip fault={fault} />}
        </div>
      )}
    </div>
  );
}

interface EditorProps {
  file: string;
  readOnly: boolean;
  handle: { current: SourceEditor | undefined };
}

function Editor({ file, readOnly, handle }: EditorProps): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const theme = useTheme();
  useEffect(() => applyTheme(theme), [theme]);
  useEffect(() => {
    if (!host.current) return;
    const editor = openEditor(host.current, file, readOnly);
    handle.current = editor;
    return () => {
      handle.current = undefined;
      editor.dispose();
    };
  }, [file, readOnly, handle]);
  return <div ref={host} className="source-editor" />;
}

function HeightToggle(): ReactNode {
  const [tall, setTall] = useState(false);
  useLayoutEffect(() => {
    if (!tall) return;
    const dock = REGIONS.dock.ref;
    dock.current?.resize(TALL);
    return () => {
      const { size, collapsed } = rememberedRegion('dock');
      if (!collapsed) dock.current?.resize(size);
    };
  }, [tall]);
  return (
    <IconButton
      size="small"
      icon={tall ? ChevronsDownUp : ChevronsUpDown}
      label={t(tall ? 'shorter' : 'taller')}
      onClick={() => setTall(!tall)}
    />
  );
}

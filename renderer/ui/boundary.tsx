import { CircleAlert } from 'lucide-react';
import { Component, type ReactNode } from 'react';
import { errorMessage } from '../../shared/model/errors';
import { Button } from './button';
import { EmptyState } from './status';
import { t } from './strings';
import { showError } from './toast';

interface BoundaryProps {
  /** A part with no room of its own is quiet, and its failure is shown as a toast. */
  quiet?: boolean;
  children: ReactNode;
}

/** Keeps one panel's failure from taking the window with it. */
export class Boundary extends Component<BoundaryProps, { message?: string }> {
  override state: { message?: string } = {};

  static getDerivedStateFromError(error: unknown): { message: string } {
    return { message: errorMessage(error) };
  }

  override componentDidCatch(error: unknown): void {
    if (this.props.quiet) showError(error);
  }

  override render(): ReactNode {
    const { message } = this.state;
    if (message === undefined) return this.props.children;
    if (this.props.quiet) return null;
    return (
      <EmptyState icon={CircleAlert} title={t('crashed')} hint={t('crashedHint', { message })}>
        <Button onClick={() => this.setState({ message: undefined })}>{t('retry')}</Button>
      </EmptyState>
    );
  }
}

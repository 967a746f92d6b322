import { Bug } from 'lucide-react';
import { Component, type ReactNode } from 'react';
import { errorMessage } from '../../shared/errors';
import { BlankSlate } from './BlankSlate';
import { Button } from './Button';

interface BoundaryProps {
  name: string;
  isFloating?: boolean;
  children: ReactNode;
}

/** Keeps a crash inside one part of the window. React offers this only to classes. */
export class Boundary extends Component<BoundaryProps, { crash?: string }> {
  override state: { crash?: string } = {};

  static getDerivedStateFromError(error: unknown) {
    return { crash: errorMessage(error) };
  }

  override render() {
    const { name, isFloating, children } = this.props;
    if (this.state.crash === undefined) return children;
    return (
      <BlankSlate
        icon={Bug}
        className={isFloating ? 'floating' : ''}
        title={`${name} ran into a bug`}
        text={`Your files are not affected. The error was: ${this.state.crash}`}
      >
        <Button onClick={() => this.setState({ crash: undefined })}>Try again</Button>
        <Button onClick={() => location.reload()}>Reload the window</Button>
      </BlankSlate>
    );
  }
}

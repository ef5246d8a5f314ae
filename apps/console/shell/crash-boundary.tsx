import { Button } from '@mantine/core';
import { Component, type ReactNode } from 'react';
import { Empty } from '../ui/empty';

interface Props {
  /** Going to another address gives the pages a new try. */
  readonly address: string;
  readonly children: ReactNode;
}

/** Keeps the navigation usable when a page fails, as it does when its script has gone after an upgrade. */
export class CrashBoundary extends Component<Props, { crashed: boolean }> {
  state = { crashed: false };

  static getDerivedStateFromError() {
    return { crashed: true };
  }

  componentDidUpdate({ address }: Props) {
    if (this.state.crashed && address !== this.props.address) this.setState({ crashed: false });
  }

  render() {
    if (!this.state.crashed) return this.props.children;
    return (
      <Empty title="This page could not be shown" action={<Button onClick={() => location.reload()}>Reload</Button>}>
        Nothing has been lost. Berth may have been upgraded since you opened it.
      </Empty>
    );
  }
}

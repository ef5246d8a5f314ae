import { Text, UnstyledButton } from '@mantine/core';
import { type Money, money, number, percent } from '../ui/format';
import classes from './desk.module.css';

interface Rules {
  readonly refundPercent: number;
  readonly exchangeFee?: Money | null;
}

export function rulesInWords({ refundPercent, exchangeFee }: Rules): string {
  const refund =
    refundPercent === 100 ? 'Full refund' : refundPercent ? `${percent(refundPercent / 100)} refund` : 'No refund';
  if (exchangeFee === undefined) return refund;
  if (exchangeFee === null) return `${refund}, no exchange`;
  return `${refund}, ${Number(exchangeFee.amount) ? `exchange for ${money(exchangeFee)}` : 'free exchange'}`;
}

interface Props {
  readonly name: string;
  readonly total: Money;
  readonly terms: string;
  readonly placesLeft: number;
  readonly chosen: boolean;
  readonly onChoose: () => void;
}

export function OfferCard({ name, total, terms, placesLeft, chosen, onChoose }: Props) {
  return (
    <UnstyledButton className={classes.offer} aria-pressed={chosen} onClick={onChoose}>
      <Text span display="block" size="xs" fw={600}>
        {name}
      </Text>
      <Text span display="block" size="lg" fw={650}>
        {money(total)}
      </Text>
      <Text span display="block" size="xs" c="dimmed">
        {terms} · {number(placesLeft)} left
      </Text>
    </UnstyledButton>
  );
}

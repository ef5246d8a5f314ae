import { type ComponentType, Suspense } from 'react';
import { Navigate, NavLink, useParams } from 'react-router';
import { Spinner } from './loaded';
import classes from './ui.module.css';

export interface Tab<Props> {
  readonly path: string;
  readonly label: string;
  readonly view: ComponentType<Props>;
}

/** Tabs with addresses of their own, for a page whose path ends in `/:tab?`. Each view is given `props`. */
export function Tabs<Props extends object>({
  base,
  tabs,
  props,
}: {
  base: string;
  tabs: readonly Tab<Props>[];
  props: Props;
}) {
  const { tab } = useParams();
  const View = tabs.find(({ path }) => path === tab)?.view;
  if (!View) return <Navigate to={`${base}/${tabs[0].path}`} replace />;
  return (
    <>
      <nav className={classes.tabs} aria-label="Views">
        {tabs.map(({ path, label }) => (
          <NavLink key={path} to={`${base}/${path}`}>
            {label}
          </NavLink>
        ))}
      </nav>
      <Suspense fallback={<Spinner />}>
        <View key={base} {...props} />
      </Suspense>
    </>
  );
}

import { AppShell, Box, Burger, Group, Text, UnstyledButton } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { LogOut } from 'lucide-react';
import { Suspense, useEffect } from 'react';
import { NavLink, Route, Routes, useLocation } from 'react-router';
import { useLiveUpdates } from '../api/live';
import { signOut, useCan, type Viewer } from '../api/session';
import { inWords } from '../ui/format';
import { Spinner } from '../ui/loaded';
import { Notice, notifyFailure } from '../ui/notice';
import { MissingPage } from '../ui/page';
import { CrashBoundary } from './crash-boundary';
import logo from './logo.svg';
import { SECTIONS } from './sections';
import classes from './shell.module.css';

export function Shell({ viewer }: { viewer: Viewer }) {
  const [opened, { toggle, close }] = useDisclosure();
  const connected = useLiveUpdates();
  return (
    <AppShell
      padding="lg"
      header={{ height: { base: 48, md: 0 } }}
      navbar={{ width: 208, breakpoint: 'md', collapsed: { mobile: !opened } }}
    >
      <a href="#content" className={classes.skip}>
        Skip to the content
      </a>
      <AppShell.Header hiddenFrom="md" bg="var(--berth-night)" withBorder={false}>
        <Group h="100%" px="md" gap="sm" c="white" fw={650} fz="md">
          <Burger opened={opened} onClick={toggle} size="sm" color="white" aria-label="Menu" />
          Berth
        </Group>
      </AppShell.Header>
      <AppShell.Navbar className={classes.navbar} aria-label="Main">
        <Box className={classes.brand} visibleFrom="md">
          <img src={logo} alt="" width={26} /> Berth
        </Box>
        <Links onFollow={close} />
        <div className={classes.account}>
          <Text px={10} pb={4} size="xs" truncate>
            <b>{viewer.name}</b> · {inWords(viewer.role)}
          </Text>
          <UnstyledButton className={classes.link} onClick={() => void signOut().catch(notifyFailure)}>
            <LogOut size={16} /> Sign out
          </UnstyledButton>
        </div>
      </AppShell.Navbar>
      <AppShell.Main id="content">
        <Box maw={1500} mx="auto">
          {!connected && (
            <Box mb="md">
              <Notice tone="warning">The connection is lost, so this page may be out of date. Trying again…</Notice>
            </Box>
          )}
          <Pages />
        </Box>
      </AppShell.Main>
    </AppShell>
  );
}

function Links({ onFollow }: { onFollow: () => void }) {
  const can = useCan();
  const links = SECTIONS.flatMap(({ link, ...section }) =>
    link && can(section.permission) ? [{ ...section, ...link }] : [],
  );
  return (
    <Box flex={1} style={{ overflowY: 'auto' }}>
      {[...Map.groupBy(links, ({ group }) => group)].map(([group, members]) => (
        <div key={group}>
          <div className={classes.heading}>{group}</div>
          {members.map(({ path, label, icon: Icon }) => (
            <NavLink key={path} to={path} className={classes.link} onClick={onFollow}>
              <Icon size={16} /> {label}
            </NavLink>
          ))}
        </div>
      ))}
    </Box>
  );
}

function Pages() {
  const can = useCan();
  const { pathname } = useLocation();
  useEffect(() => {
    window.scrollTo(0, 0);
  }, [pathname]);
  const forbidden = (
    <MissingPage title="This page is not open to your role">An administrator can change your role.</MissingPage>
  );
  return (
    <CrashBoundary address={pathname}>
      <Suspense fallback={<Spinner />}>
        <Routes>
          {SECTIONS.map(({ path, page: Page, permission }) => (
            <Route key={path} path={path} element={can(permission) ? <Page /> : forbidden} />
          ))}
          <Route path="*" element={<MissingPage title="There is no such page" />} />
        </Routes>
      </Suspense>
    </CrashBoundary>
  );
}

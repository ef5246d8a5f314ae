import { useSession, ViewerContext } from '../api/session';
import { Loaded } from '../ui/loaded';
import { Shell } from './shell';
import { SignIn } from './sign-in';

export function App() {
  return (
    <Loaded query={useSession()}>
      {(viewer) =>
        viewer ? (
          <ViewerContext value={viewer}>
            <Shell viewer={viewer} />
          </ViewerContext>
        ) : (
          <SignIn />
        )
      }
    </Loaded>
  );
}

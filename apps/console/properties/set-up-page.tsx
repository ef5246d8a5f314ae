import { useParams } from 'react-router';
import { useApi } from '../api/hooks';
import { Loaded } from '../ui/loaded';
import { MissingPage, Page } from '../ui/page';
import { PROPERTY } from './property';
import { SetUpForm } from './set-up';

export default function SetUpPage() {
  const { id } = useParams();
  const query = useApi(PROPERTY, id ? { id } : undefined);
  if (!id) {
    return (
      <Page title="Add a property" about="It goes on sale at once, first come, first served.">
        <SetUpForm />
      </Page>
    );
  }
  return (
    <Loaded query={query}>
      {({ property }) =>
        property ? (
          <Page
            title={`Set up ${property.name}`}
            about="Bookings keep their prices, their rules and the rooms that they were promised."
          >
            <SetUpForm property={property} />
          </Page>
        ) : (
          <MissingPage title="There is no such property" />
        )
      }
    </Loaded>
  );
}

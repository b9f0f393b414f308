"""gspmag beside its peers. The workflow does not depend on this."""

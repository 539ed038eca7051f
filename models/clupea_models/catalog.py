"""The one list of models."""

from clupea_models.core.model import Catalog, catalog_of

CATALOG: Catalog = catalog_of()

"""The static download site: models, drawings, pages and manifests."""

"""The one judge: requirements, and holding them against a part."""

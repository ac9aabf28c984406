"""From a value to what made it: copies followed back, the tree of `why`, the trail, and a place's writes."""

package separators

// Full returns the separators that make the search fastest, in their order.
func Full() []Separator { return []Separator{Split{}, Enumerate{}} }

package segment

import "github.com/nearword/nearword/analysis"

// These two are all that an index knows of the versions of the text analysis. They
// are variables so that a test can play a later release, which has other rules.
var (
	// LatestAnalysis is the version that new indexes get, and old ones are brought to.
	LatestAnalysis = analysis.Version()

	// NewAnalyzer returns the analyzer that a language had under a version.
	NewAnalyzer = analysis.NewVersion
)

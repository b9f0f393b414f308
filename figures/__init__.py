"""One script for each figure. They only draw: what is measured or judged stands in paper/."""

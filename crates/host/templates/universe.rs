//! A universe to start from: the maps x ↦ ax + b on the integers modulo n, written `[a, b]`.

use semicat_plugin::{Error, Json, Result, Universe, export_plugin};

/// Holds the parameters. An element is two bytes, a and b.
struct Elements {
    modulus: u32,
}

impl Universe for Elements {
    const NAME: &str = "@OFFER@";
    const DESCRIPTION: &str = "Affine maps modulo n";
    const EXAMPLES: &[&str] = &[r#"{"modulus": 6, "generators": [[1, 1], [2, 0], [5, 3]]}"#];

    fn new(parameters: &Json, _generators: &[Json]) -> Result<Self> {
        parameters.allow_only(&["modulus"])?;
        Ok(Elements { modulus: parameters.require("modulus")?.integer(2..=256)? })
    }

    fn element_size(&self) -> usize {
        2
    }

    // Equal elements must get equal bytes, so this takes only remainders.
    fn parse(&self, json: &Json, element: &mut [u8]) -> Result<()> {
        let [a, b] = json.array()? else {
            return Err(Error::invalid(format!("{json} is not a pair [a, b]")));
        };
        element[0] = a.integer(0..=self.modulus - 1)? as u8;
        element[1] = b.integer(0..=self.modulus - 1)? as u8;
        Ok(())
    }

    fn print(&self, element: &[u8]) -> Result<Json> {
        Ok(element.iter().copied().collect())
    }

    fn identity(&self) -> Option<Vec<u8>> {
        Some(vec![1, 0])
    }

    // The left factor acts first: x ↦ c(ax + b) + d.
    fn multiply(&self, left: &[u8], right: &[u8], product: &mut [u8]) -> Result<()> {
        let [a, b, c, d] = [left[0], left[1], right[0], right[1]].map(u32::from);
        product[0] = (a * c % self.modulus) as u8;
        product[1] = ((b * c + d) % self.modulus) as u8;
        Ok(())
    }
}

export_plugin! { name: "@NAME@", universes: [Elements], analyses: [] }

#[cfg(test)]
mod tests {
    use semicat_plugin::{Result, testing};

    use super::Elements;

    #[test]
    fn the_laws_hold() -> Result<()> {
        testing::check_universe::<Elements>()
    }

    #[test]
    fn the_left_factor_acts_first() -> Result<()> {
        let product = testing::product::<Elements>(r#"{"modulus": 7}"#, &["[1, 1]", "[3, 0]"])?;
        assert_eq!(product.to_string(), "[3,3]");
        Ok(())
    }
}

fn main() -> Result<(), &'static str> {
    let root = gloo::utils::document().get_element_by_id("app").ok_or("index.html has no #app")?;
    yew::Renderer::<helambda_web::App>::with_root(root).render();
    Ok(())
}

export const title = "About";

export default ({ comp }: Lume.Data) => (
  <article>
    <h1>About</h1>
    <p>This page is Lume's JSX. The water below is a Preact island, and so is the counter in it.</p>
    <comp.nova.ParticleBackground client:visible particleCount={30}>
      <p>Shells found today</p>
      <comp.nova.Counter client:visible initialValue={3} />
    </comp.nova.ParticleBackground>
  </article>
);
